import type { Command } from 'commander';
import { addFeatureFlags } from './feature-flags.ts';
import { addFigureFlags } from './figure-flags.ts';
import { addInputFlags } from './input-flags.ts';
import { addNumbers } from './output-flags.ts';
import { addReadFlags } from './read-flags.ts';
import { parseBytes, parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile verify us.pmtiles --source counties.geojson states.geojson
  dovetile verify tiles --source parcels.geojsonl.gz --key parcel_id -Z 12 -z 12 --json
  dovetile verify france.pmtiles --source communes.zip --dissolve region:-4 -E population:sum
  dovetile verify --config tiles.config.json`;

/** These flags tell `build` what to do, and `verify` what was done. */
const INDEPENDENCE_HELP: Record<string, string> = {
  '--independent': 'do not check Shared, Untangled and Points stay (default: in layers that the metadata marks so)',
  '--no-independent': 'hold all layers to the whole promise',
};

export function addVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description("check any tiler's vector tiles against their source")
    .argument('[tileset]', "a .pmtiles or .mbtiles archive, or a z/x/y folder (default: the config file's output)")
    .option('--source <input...>', 'the files that it was made from')
    .option('-l, --layer <name>', 'the layer of those files (default: a layer named after each)')
    .option('--key <property>', 'the property that tells features apart (default: ids and all properties)')
    .option('-Z, --min-zoom <zoom>', "the first zoom to check (default: the tileset's)", parseNumber)
    .option('-z, --max-zoom <zoom>', "the last zoom to check (default: the tileset's)", parseNumber)
    .option(
      '--bbox <west,south,east,north>',
      'check only the tiles that touch this box (default: that of the build)',
      addNumbers,
    )
    .option('--limit <pixels>', 'how far a border may be from its source (default: 0.5)', parseNumber)
    .option('--pixel-ratio <ratio>', 'the ratio it was built for, which divides the limit (default: 1)', parseNumber)
    .option('--snap <metres>', 'what it was snapped by, to heal the source likewise', parseNumber)
    .option('-M, --max-tile-bytes <size>', 'the limit that it was thinned to fit', (text) =>
      parseBytes(text, '500000 or 500k'),
    )
    .option(
      '--fine-last-zoom',
      "hold the tileset's last zoom to an eighth of the limit (default: if Dovetile built it)",
    )
    .option('--no-fine-last-zoom', 'hold the last zoom to the same limit as the others')
    .option('--json', 'print the report as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (tileset, flags) => (await import('./run-verify.ts')).runVerify(tileset, flags));
  addInputFlags(command);
  addFeatureFlags(command);
  addFigureFlags(command);
  addReadFlags(command);
  for (const option of command.options) option.description = INDEPENDENCE_HELP[option.long ?? ''] ?? option.description;
}
