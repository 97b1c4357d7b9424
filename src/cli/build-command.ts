import type { Command } from 'commander';
import { addReadFlags } from './read-flags.ts';
import { addTileFlags, parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile build counties.geojson states.geojson -o us.pmtiles
  dovetile build parcels.geojsonl.gz -o tiles -Z 10 -z 14`;

export function addBuildCommand(program: Command): void {
  const command = program
    .command('build')
    .description('make vector tiles from GeoJSON')
    .argument('<input...>', 'GeoJSON files, whole or one feature a line, gzipped or not')
    .requiredOption('-o, --output <path>', 'a .pmtiles archive, or with no ending a z/x/y folder')
    .option('-l, --layer <name>', 'put all inputs in this layer (default: a layer named after each file)')
    .option('-f, --force', 'replace an existing tileset')
    .option('-q, --quiet', 'print only warnings and errors')
    .option('--threads <count>', 'how many threads do the work (default: one for each core)', parseNumber)
    .option('--gzip', 'gzip the tiles of a folder, as those of an archive are')
    .addHelpText('after', EXAMPLES)
    .action(async (paths, flags) => (await import('./run-build.ts')).runBuild(paths, flags));
  addTileFlags(command);
  addReadFlags(command);
}
