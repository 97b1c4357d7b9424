import { type Command, Option } from 'commander';
import { LONG_EDGES } from '../../core/base/options.ts';

/** Adds a flag for each of the `ReadOptions`, under the same name, so that parsed flags can be passed as they are. */
export function addReadFlags(command: Command): Command {
  const options = [
    new Option('--crs <crs>', "the coordinate system, such as EPSG:2154 (default: the file's own, or degrees)"),
    new Option('--swap-axes', 'the latitude or northing comes first'),
    new Option('--encoding <name>', 'the code page of text that is not Unicode, such as windows-1252'),
    new Option('--source-layers <names>', 'the layers to read from a file that has several').argParser(addNames),
    new Option('--lon-column <name>', 'the column of longitudes or eastings'),
    new Option('--lat-column <name>', 'the column of latitudes or northings'),
    new Option('--geometry-column <name>', 'the column of WKT, WKB or GeoJSON'),
    new Option('--delimiter <character>', 'what separates the fields of a CSV file, such as ";" or tab'),
    new Option('--decimal <mark>', 'the decimal mark of a CSV file').choices(['point', 'comma']),
    new Option('--text-columns <names>', 'CSV columns that stay text though they hold numbers').argParser(addNames),
    new Option('--long-edges <way>', 'how an edge of over 180° of longitude is read').choices(LONG_EDGES),
    new Option('--strict', 'fail on a bad feature, value, column or side file, and do not leave it out'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading input:'));
  return command;
}

/** Names are separated by commas, and the flag may be repeated. */
function addNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}
