import { type Command, Option } from 'commander';
import { OPERATIONS } from '../../core/base/figure-rules.ts';
import { parseNumber } from './tile-flags.ts';

/** Adds the flags of `FigureOptions`. */
export function addFigureFlags(command: Command): Command {
  const options = [
    new Option(
      '--dissolve <key:zooms>',
      'draw features with one value as their union, as in region:-4; repeat it for more levels',
    ).argParser(addText),
    new Option(
      '-E, --aggregate <property:op>',
      `how a property of merged features adds up: ${OPERATIONS.join(', ')}`,
    ).argParser(addText),
    new Option('--cluster <pixels>', 'cluster the points within this radius, at all zooms but the last').argParser(
      parseNumber,
    ),
    new Option('--cluster-max-zoom <zoom>', 'the last zoom that has clusters').argParser(parseNumber),
    new Option('--rank <property>', 'show the features with the largest values first'),
    new Option('--point-spacing <pixels>', 'show points this far apart, at all zooms but the last').argParser(
      parseNumber,
    ),
    new Option('--min-area <pixels>', 'merge faces of fewer square pixels into a neighbour').argParser(parseNumber),
    new Option('--merge-by <property>', 'merge a face into a neighbour with the same value, if it has one'),
    new Option('--min-length <pixels>', 'leave out shorter lines').argParser(parseNumber),
    new Option('--borders', 'add a layer NAME-borders, with each border once as a line'),
    new Option('--border-zooms <zooms>', 'the zooms of the borders, as in 5-7, 5- or -7'),
    new Option(
      '--border-properties <names>',
      'give borders these properties of their polygons, such as name,code',
    ).argParser(splitNames),
    new Option('--labels', 'add a layer NAME-labels, with a point inside each polygon'),
    new Option('--label-zooms <zooms>', 'the zooms of the labels'),
    new Option('--label-properties <names>', 'give labels only these properties of their polygons').argParser(
      splitNames,
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup('Figures:'));
  return command;
}

function addText(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function splitNames(names: string, earlier: string[] = []): string[] {
  return [...earlier, ...names.split(',')];
}
