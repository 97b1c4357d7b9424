import type { Command } from 'commander';
import { addFeatureFlags } from './feature-flags.ts';
import { addFigureFlags } from './figure-flags.ts';
import { addInputFlags } from './input-flags.ts';
import { addOutputFlags } from './output-flags.ts';
import { addReadFlags } from './read-flags.ts';
import { addTileFlags, parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile serve us.pmtiles
  dovetile serve parcels.geojson --watch
  dovetile serve us=counties.geojson us=states.geojson -z 10
  dovetile serve us.pmtiles --host 0.0.0.0 --public-url https://example.com/tiles --max-age 3600`;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('serve tilesets, or tile sources on demand, with a viewer')
    .argument('[input...]', 'tilesets and source files, each as PATH or NAME=PATH')
    .option('-p, --port <port>', 'the port, or 0 for any free one', parseNumber, 8080)
    .option('--host <host>', 'the address to listen on, or 0.0.0.0 for all', '127.0.0.1')
    .option('--public-url <url>', 'where clients reach the server, for the URLs in TileJSON')
    .option('-w, --watch', 'read a source again when it changes')
    .option('--cache-size <megabytes>', 'the most that cached tiles may take (default: 128)', parseNumber)
    .option('--max-age <seconds>', 'how long clients may use a tile without asking again (default: 0)', parseNumber)
    .option('--threads <count>', 'threads that draw the tiles of a source (default: the cores, up to 4)', parseNumber)
    .option('-l, --layer <name>', 'the layer of every source (default: a layer named after each file)')
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(async (inputs, flags) => (await import('./run-serve.ts')).runServe(inputs, flags));
  addInputFlags(command);
  addTileFlags(command);
  addFeatureFlags(command);
  addFigureFlags(command);
  addOutputFlags(command);
  addReadFlags(command);
}
