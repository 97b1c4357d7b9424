import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseBytes } from './tile-flags.ts';

/** Whoever writes a smaller number with no unit means megabytes or gigabytes, as some other tools do. */
const LEAST_BARE_BYTES = 1_000_000;

/** Adds the flags for a build that does not fit in memory, or on one machine. */
export function addLargeFlags(command: Command): Command {
  const options = [
    new Option(
      '--memory <size>',
      "the most memory to use, such as 512M or 2G; past it, the build works in pieces on disk (default: half the machine's)",
    ).argParser(parseSize),
    new Option('--temp-dir <folder>', 'where the pieces are kept (default: beside the output)'),
    new Option('--resume', 'go on from the pieces that an interrupted build finished'),
    new Option('--redis <url>', 'have the pieces built by the workers of this Redis, such as redis://host:6379'),
    new Option('--work-dir <folder>', 'with --redis: where the pieces are kept, which all workers must see'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Large builds:'));
  return command;
}

export function parseSize(text: string): number {
  const bytes = parseBytes(text, '512M or 1.5G');
  if (/\d$/.test(text) && bytes < LEAST_BARE_BYTES) {
    throw new InvalidArgumentError('It must be a size with its unit, such as 512M or 2G: a bare number counts bytes.');
  }
  return bytes;
}
