import { accessSync, constants, existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import { mayBeBusy } from '../../system/busy-files.ts';
import { causeOf, isDiskFull, isSystemError } from '../../system/system-error.ts';
import { findForeignFile } from './foreign-file.ts';
import { type Format, formatOf } from './formats.ts';

export type AnyFormat = Pick<Format, 'isFolder'>;

/** Where a tileset or another file is to go, and on what terms. */
export interface Output<F extends AnyFormat = Format> {
  /** The path as the user gave it, for messages. */
  name: string;
  /** The absolute path, with links followed, so that replacing the output keeps a link to it. */
  path: string;
  format: F;
  force: boolean;
  inputPaths: string[];
  /** How the hidden folder's name begins in which it is made, if a later build must be able to find that. */
  stagingPrefix?: string;
}

/** Describes a tileset's output, and throws if it could not be written now. */
export function planOutput(name: string, force: boolean, inputPaths: string[]): Output {
  return planOutputAs(formatOf, name, force, inputPaths);
}

/** The same for any output, whose format `formatOf` tells from its name. */
export function planOutputAs<F extends AnyFormat>(
  formatOf: (name: string) => F,
  name: string,
  force: boolean,
  inputPaths: string[],
): Output<F> {
  if (typeof name !== 'string' || name === '') {
    throw new DovetileError('BAD_OPTION', 'the output must be a path, such as tiles.pmtiles');
  }
  try {
    const path = existsSync(name) ? realpathSync(name) : resolve(name);
    const output = { name, path, format: formatOf(name), force, inputPaths };
    checkReplaceable(output);
    checkWritable(dirname(path));
    return output;
  } catch (error) {
    throw explainWriteError(error, name);
  }
}

/** Throws unless whatever is at the output's path may be replaced. */
export function checkReplaceable(output: Output<AnyFormat>): void {
  const { name, path, format, force } = output;
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return;
  if (output.inputPaths.some((input) => isSameFile(input, path))) refuse(`${name} is also an input`);
  if (format.isFolder) checkFolder(output, existing);
  else if (!existing.isFile()) refuse(`${name} exists and is not an ordinary file`);

  const isEmptyFolder = format.isFolder && readdirSync(path).length === 0;
  if (!force && !isEmptyFolder) throw new DovetileError('OUTPUT_EXISTS', `${name} exists; use --force to replace it`);
}

function checkFolder({ name, path }: Output<AnyFormat>, existing: Stats): void {
  if (!existing.isDirectory()) refuse(`${name} exists and is not a folder`);
  // A folder is replaced by renaming it, which fails for a mount point and strands a shell that stands in it.
  const inside = 'name a folder inside it';
  if (isSameFile(path, '.')) refuse(`${name} is the current folder`, inside);
  if (existing.dev !== statSync(dirname(path)).dev) refuse(`${name} is a mount point`, inside);
  const foreign = findForeignFile(path);
  if (foreign) refuse(`${name} holds ${foreign}, which is no part of a tileset, so even --force will not replace it`);
}

function refuse(cause: string, remedy = 'choose another output'): never {
  throw new DovetileError('OUTPUT_EXISTS', `${cause}; ${remedy}`);
}

function isSameFile(first: string, second: string): boolean {
  if (!existsSync(first)) return false;
  const [a, b] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
  return a.dev === b.dev && a.ino === b.ino;
}

/** Throws the system's error unless files could be made in this folder, which need not exist yet. */
export function checkWritable(folder: string): void {
  accessSync(`${nearestExisting(folder)}${sep}`, constants.W_OK | constants.X_OK);
}

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** Turns the operating system's refusal into `OUTPUT_UNWRITABLE`, and leaves any other error as it is. */
export function explainWriteError(error: unknown, name: string): unknown {
  if (!isSystemError(error)) return error;
  const isHeld = error.syscall === 'rename' && mayBeBusy(error);
  const otherwise = `${isHeld ? 'close any program that has it open, or ' : ''}check the path and its permissions`;
  const remedy = isDiskFull(error) ? 'free some space, or build fewer zooms' : otherwise;
  return new DovetileError('OUTPUT_UNWRITABLE', `cannot write ${name}: ${causeOf(error)}; ${remedy}`, { cause: error });
}
