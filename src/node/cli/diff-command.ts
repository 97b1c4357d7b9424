import type { Command } from 'commander';
import { parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile diff last-week.pmtiles this-week.pmtiles > changed.txt
  dovetile diff tiles new.mbtiles -Z 10`;

export function addDiffCommand(program: Command): void {
  program
    .command('diff')
    .description('list the tiles that differ between two tilesets')
    .argument('<before>', 'a .pmtiles or .mbtiles archive, or a z/x/y folder')
    .argument('<after>', 'the tileset to compare it with')
    .option('-Z, --min-zoom <zoom>', 'the first zoom to compare (default: 0)', parseNumber)
    .option('-z, --max-zoom <zoom>', 'the last zoom to compare (default: the last of either)', parseNumber)
    .option('-q, --quiet', 'print only the tiles, warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(async (before, after, flags) => (await import('./run-diff.ts')).runDiff(before, after, flags));
}
