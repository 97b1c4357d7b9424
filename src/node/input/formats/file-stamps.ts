import { statSync } from 'node:fs';
import { DovetileError } from '../../../core/base/errors.ts';
import { sideFilesOf } from './side-files.ts';

/** Notes the state of a file and of those read with it. The function that it gives throws if one has changed since. */
export function watchForChange(path: string): () => void {
  const stamps = new Map([path, ...sideFilesOf(path)].map((file) => [file, stampOf(file)]));
  return () => {
    const changed = [...stamps.keys()].find((file) => stampOf(file) !== stamps.get(file));
    if (changed === undefined) return;
    const message = `${changed} changed while it was read; wait until it is written, and run the command again`;
    throw new DovetileError('INPUT_UNREADABLE', message);
  };
}

/** An empty file counts as none, since SQLite makes an empty log just to read. */
function stampOf(path: string): string | undefined {
  try {
    const { size, mtimeNs, ino } = statSync(path, { bigint: true });
    return size > 0 ? `${size} ${mtimeNs} ${ino}` : undefined;
  } catch {
    return undefined;
  }
}
