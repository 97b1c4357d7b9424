import { type Command, Option } from 'commander';
import { COLOR_MODES } from '../site/model/choices.ts';

const EXAMPLES = `
Examples:
  dovetile site france.pmtiles -o site --color-by population --title "People in France"
  dovetile site land.mbtiles roads.pmtiles -o docs/map --color-by class --no-range-requests`;

export function addSiteCommand(program: Command): void {
  program
    .command('site')
    .description('write a web map of tilesets as a static folder')
    .argument('<tileset...>', '.pmtiles or .mbtiles archives, or z/x/y folders')
    .requiredOption('-o, --output <folder>', 'where the site goes')
    .option('--color-by <property>', 'the property that colours the map, with a legend')
    .addOption(
      new Option('--color-as <kind>', 'how numbers are coloured (default: by their values)').choices(COLOR_MODES),
    )
    .option('--label-by <property>', 'the text of labels (default: a name, for label layers and clustered points)')
    .option('--title <text>', "the map's title (default: the tilesets' names)")
    .option('--no-range-requests', 'write each tile as a file, for a host without HTTP range requests')
    .option('-f, --force', 'replace a site that is there already')
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(async (tilesets, flags) => (await import('./run-site.ts')).runSite(tilesets, flags));
}
