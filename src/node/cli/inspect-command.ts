import { type Command, InvalidArgumentError } from 'commander';
import { parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile inspect us.pmtiles
  dovetile inspect us.mbtiles -Z 3 -z 3 --json
  dovetile inspect tiles 5/8/12 > tile.geojson`;

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('show tileset size by layer and property, or one tile as GeoJSON')
    .argument('<tileset>', 'a .pmtiles or .mbtiles archive, or a z/x/y folder')
    .argument('[z/x/y]', 'the tile to print', parseTile)
    .option('-Z, --min-zoom <zoom>', "the first zoom to count (default: the tileset's)", parseNumber)
    .option('-z, --max-zoom <zoom>', "the last zoom to count (default: the tileset's)", parseNumber)
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (tileset, tile, flags) => (await import('./run-inspect.ts')).runInspect(tileset, tile, flags));
}

function parseTile(text: string): number[] {
  if (!/^\d+\/\d+\/\d+$/.test(text)) throw new InvalidArgumentError('It must be like 5/8/12.');
  return text.split('/').map(Number);
}
