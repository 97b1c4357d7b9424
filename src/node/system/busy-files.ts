// Windows refuses to replace a file that a program has open, and to move or remove a folder that holds one.

import { renameSync, rmSync } from 'node:fs';
import { isSystemError } from './system-error.ts';

/** A virus scanner holds a new file for a moment, and so does a server that reads a tile. */
const WAITS_MILLISECONDS = [10, 30, 100, 300, 1000];

/** Whether an open file may be the cause. Windows gives it the same codes as a lack of permission. */
export function mayBeBusy(error: unknown): boolean {
  return isSystemError(error) && ['EPERM', 'EACCES', 'EBUSY'].includes(error.code ?? '');
}

/** Tries again while a file is busy. It blocks the thread meanwhile, so that no signal handler runs in between. */
export function renamePatiently(from: string, to: string): void {
  for (const milliseconds of WAITS_MILLISECONDS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!mayBeBusy(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    }
  }
  renameSync(from, to);
}

/** Removes a temporary folder, and tells whether it could. One that stays is no reason to fail the work. */
export function tryToRemove(folder: string): boolean {
  try {
    rmSync(folder, { recursive: true, force: true });
    return true;
  } catch (error) {
    if (isSystemError(error)) return false;
    throw error;
  }
}
