import { existsSync, mkdirSync, mkdtempSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
    if (staging) rmSync(staging, { recursive: true, force: true });
    if (firstFolderMade) removeEmptyFolders(parent, firstFolderMade);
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

/** Renaming replaces a file in one step, but not a folder. Nothing here yields, so no signal handler runs in between. */
function moveIntoPlace(fresh: string, { path, format }: Output<AnyFormat>, aside: string): void {
  const needsRoom = format.isFolder && existsSync(path);
  if (needsRoom) renameSync(path, aside);
  try {
    renameSync(fresh, path);
  } catch (error) {
    if (needsRoom) renameSync(aside, path);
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
