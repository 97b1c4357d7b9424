import { type Command, Option } from 'commander';
import { TILE_FORMATS } from '../archive/output-options.ts';
import { choices, parseNumber } from './tile-flags.ts';

/** Adds flags that parse to `OutputOptions`. */
export function addOutputFlags(command: Command): Command {
  const options = [
    new Option('--tile-format <format>', `Mapbox Vector Tiles or MapLibre Tiles: ${choices(TILE_FORMATS)}`),
    new Option('-n, --name <text>', "the tileset's name (default: the names of its layers)"),
    new Option('-N, --description <text>', "the tileset's description"),
    new Option('-A, --attribution <html>', 'the credit that a map shows'),
    new Option('--center <lon,lat[,zoom]>', 'where a map opens (default: on the data)').argParser(addNumbers),
  ];
  for (const option of options) command.addOption(option.helpGroup('Tileset:'));
  return command;
}

/** A config file gives the numbers one at a time. */
export function addNumbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map((part) => parseNumber(part.trim()))];
}
