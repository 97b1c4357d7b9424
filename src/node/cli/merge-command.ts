import { Command, Option } from 'commander';
import { addFeatureFlags } from './feature-flags.ts';
import { addFigureFlags } from './figure-flags.ts';
import { addOutputFlags } from './output-flags.ts';
import { addReadFlags } from './read-flags.ts';
import { parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile merge communes.pmtiles roads.mbtiles -o france.pmtiles
  dovetile merge france.pmtiles -o paris.pmtiles --bbox 2.2,48.8,2.5,48.9 -Z 8 -l communes
  dovetile merge france.pmtiles -o week-2.pmtiles --join week-2.csv --on code
  dovetile merge france.pmtiles -o tiles/`;

/** A build's flags that hold here too, by their group in the help. Some need other words. */
const BUILD_FLAGS: Record<string, Record<string, string | undefined>> = {
  'Features:': Object.fromEntries(
    ['--include', '--exclude', '--exclude-all', '--filter', '--rename', '--set', '--round'].map((flag) => [
      flag,
      undefined,
    ]),
  ),
  'Joining a table:': {
    '--join': "put a table's columns in the features, in place of properties of the same name",
    '--on': undefined,
    '--aggregate': "how a column adds up over a key's rows: sum, min, max, mean, weighted-mean, dominant",
    '--join-layer': undefined,
    '--join-encoding': "the table's code page, such as windows-1252",
    '--delimiter': undefined,
    '--decimal': undefined,
    '--text-columns': undefined,
    '--strict': 'fail on a bad row or value of the table, and do not leave it out',
  },
  'Tileset:': {
    '--tile-format': 'mvt or mlt (default: mlt if all inputs are, and else mvt)',
    '--name': "the tileset's name (default: those of the inputs)",
    '--description': "the tileset's description (default: those of the inputs)",
    '--attribution': 'the credit that a map shows (default: those of the inputs)',
    '--center': undefined,
  },
};

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('combine, convert or extract from tilesets, or join a table to one')
    .argument('<tileset...>', '.pmtiles or .mbtiles archives, or z/x/y folders, from any tiler')
    .requiredOption('-o, --output <path>', 'a .pmtiles or .mbtiles archive, or with no ending a z/x/y folder')
    .option('-f, --force', 'replace an existing tileset')
    .option('-q, --quiet', 'print only warnings and errors')
    .option('--gzip', 'gzip the tiles of a folder, as those of an archive are')
    .optionsGroup('Tiles and layers:')
    .option('--bbox <w,s,e,n>', 'keep the tiles that touch this box, in degrees')
    .option('-Z, --min-zoom <zoom>', 'the first zoom to keep', parseNumber)
    .option('-z, --max-zoom <zoom>', 'the last zoom to keep', parseNumber)
    .option('--no-overzoom', 'let a tileset that ends before the others disappear past its last zoom')
    .addOption(listOption('-l, --include-layer <name>', 'keep only this layer; repeat it for more'))
    .addOption(listOption('-L, --exclude-layer <name>', 'drop this layer; repeat it for more'))
    .addOption(listOption('-R, --rename-layer <old=new>', 'rename a layer; repeat it for more'))
    .addHelpText('after', EXAMPLES)
    .action(async (tilesets, flags) => (await import('./run-merge.ts')).runMerge(tilesets, flags));

  const build = [addFeatureFlags, addFigureFlags, addOutputFlags, addReadFlags].reduce(
    (some, add) => add(some),
    new Command(),
  );
  for (const [group, flags] of Object.entries(BUILD_FLAGS)) {
    for (const [flag, description] of Object.entries(flags)) {
      const option = build.options.find(({ long }) => long === flag) as Option;
      option.description = description ?? option.description;
      command.addOption(option.helpGroup(group));
    }
  }
}

/** Its values go in a list, under the flag's name in the plural. */
function listOption(flags: string, description: string): Option {
  const option = new Option(flags, description).argParser((text, earlier: string[] = []) => [...earlier, text]);
  const name = `${option.attributeName()}s`;
  option.attributeName = () => name;
  return option;
}
