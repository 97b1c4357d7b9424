import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { DovetileError } from '../../core/base/errors.ts';

const POLL_MILLISECONDS = 200;

export async function refusePipes(paths: string[]): Promise<void> {
  for (const path of paths) {
    const stats = await stat(path).catch(() => undefined);
    if (path === '-' || (stats && !stats.isFile() && !stats.isDirectory())) {
      throw new DovetileError(
        'BAD_OPTION',
        `${path} cannot be watched, as it can be read only once; save it to a file`,
      );
    }
  }
}

/** Text that changes whenever one of the files is written, replaced or removed. */
export async function stampOf(paths: string[]): Promise<string> {
  const stamps = paths.map((path) =>
    stat(path, { bigint: true }).then(
      ({ ino, size, ctimeNs }) => `${ino} ${size} ${ctimeNs}`,
      () => 'missing',
    ),
  );
  return (await Promise.all(stamps)).join();
}

/**
 * Yields each time that the files have changed since `stamp` and come to rest, until the signal aborts. It polls by
 * path, which works where events do not: after a save by renaming, through symbolic links, and on mounted volumes.
 */
export async function* changesOf(paths: string[], stamp: string, signal: AbortSignal): AsyncIterable<void> {
  let [reported, previous] = [stamp, stamp];
  for (;;) {
    await sleep(POLL_MILLISECONDS, undefined, { ref: false });
    const current = await stampOf(paths);
    if (signal.aborted) return;
    if (current === previous && current !== reported) {
      reported = current;
      yield;
    }
    previous = current;
  }
}
