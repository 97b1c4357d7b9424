import { existsSync, mkdirSync, mkdtempSync, renameSync, rmdirSync } from 'node:fs';
import { dirname, join, toNamespacedPath } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import { mayBeBusy, renamePatiently, tryToRemove } from '../../system/busy-files.ts';
import { type AnyFormat, checkReplaceable, explainWriteError, type Output } from './output.ts';

/**
 * Has `write` make the output at a path in a hidden folder beside it, then moves it into place. If `write` throws or
 * the process exits first, the disk is left as it was.
 */
export async function writeWhole<T>(output: Output<AnyFormat>, write: (path: string) => Promise<T>): Promise<T> {
  const parent = dirname(output.path);
  let firstFolderMade: string | undefined;
  let staging: string | undefined;
  const tidy = (): void => {
    const holdsOnlyCopy = staging && existsSync(join(staging, 'old')) && !existsSync(output.path);
    if (staging && !holdsOnlyCopy) tryToRemove(staging);
    // On Windows, the folder that was made may be named in the long form.
    if (firstFolderMade) removeEmptyFolders(toNamespacedPath(parent), toNamespacedPath(firstFolderMade));
  };

  process.once('exit', tidy);
  try {
    firstFolderMade = mkdirSync(parent, { recursive: true });
    staging = mkdtempSync(join(parent, output.stagingPrefix ?? '.dovetile-'));
    const result = await write(join(staging, 'new'));
    // A build takes long enough for someone to have put something there.
    checkReplaceable(output);
    moveIntoPlace(join(staging, 'new'), output, join(staging, 'old'));
    return result;
  } catch (error) {
    throw explainWriteError(error, output.name);
  } finally {
    process.off('exit', tidy);
    tidy();
  }
}

/** Nothing here yields, so no signal handler runs while the output is missing. */
function moveIntoPlace(fresh: string, { name, path, format }: Output<AnyFormat>, aside: string): void {
  if (!existsSync(path)) {
    renamePatiently(fresh, path);
    return;
  }
  if (!format.isFolder && replacesAtOnce(fresh, path)) return;
  renamePatiently(path, aside);
  try {
    renamePatiently(fresh, path);
  } catch (error) {
    try {
      renamePatiently(aside, path);
    } catch (cause) {
      const problem = `cannot write ${name}, nor put back what was there`;
      throw new DovetileError('OUTPUT_UNWRITABLE', `${problem}; move it back from ${aside}`, { cause });
    }
    throw error;
  }
}

/** Windows does not replace a file that `serve` has open, but lets it be moved aside. */
function replacesAtOnce(fresh: string, path: string): boolean {
  try {
    renameSync(fresh, path);
    return true;
  } catch (error) {
    if (mayBeBusy(error)) return false;
    throw error;
  }
}

function removeEmptyFolders(innermost: string, outermost: string): void {
  try {
    for (let folder = innermost; folder.length >= outermost.length; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // It holds the output, or something that is not ours.
  }
}
