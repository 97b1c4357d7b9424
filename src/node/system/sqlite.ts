import { copyFileSync, existsSync, mkdtempSync, realpathSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { tryToRemove } from './busy-files.ts';

export const SQLITE_MAGIC = 'SQLite format 3\0';

/** SQLite is a megabyte of WebAssembly, so it is loaded only when it is needed. */
export function loadSqlite(): typeof import('node-sqlite3-wasm') {
  return createRequire(import.meta.url)('node-sqlite3-wasm');
}

export function isSqliteError(error: unknown): error is Error {
  return error instanceof Error && error.name === 'SQLite3Error';
}

/**
 * Opens a database to read it, without a trace beside it. The caller closes it.
 *
 * This SQLite locks a file by making a folder next to it, even to read, which fails on a read-only disk and shuts out
 * a second reader. So it is shown the file through a link in a temporary folder. It takes its lock there once, and
 * then the folder can go, or on Windows when the database is closed.
 */
export function openSqlite(path: string): Database {
  const file = realpathSync(path);
  const folder = mkdtempSync(join(tmpdir(), 'dovetile-'));
  const link = join(folder, 'database');
  try {
    linkTo(file, link);
    // The last changes to a database in WAL mode may still be in its log.
    if (existsSync(`${file}-wal`)) copyFileSync(`${file}-wal`, `${link}-wal`);
    const database = openLocked(link);
    if (!tryToRemove(folder)) removeOnClose(database, folder);
    return database;
  } catch (error) {
    tryToRemove(folder);
    throw error;
  }
}

function removeOnClose(database: Database, folder: string): void {
  const close = database.close.bind(database);
  const closeAndRemove = (): void => {
    process.off('exit', closeAndRemove);
    try {
      close();
    } finally {
      tryToRemove(folder);
    }
  };
  database.close = closeAndRemove;
  process.once('exit', closeAndRemove);
}

function linkTo(file: string, link: string): void {
  try {
    symlinkSync(file, link);
  } catch {
    // Windows lets few users make links.
    copyFileSync(file, link);
  }
}

function openLocked(path: string): Database {
  const database = new (loadSqlite().Database)(path, { readOnly: true });
  try {
    // An exclusive lock is kept after the first read, and lets WAL mode do without shared memory.
    database.exec('PRAGMA locking_mode = EXCLUSIVE; SELECT count(*) FROM sqlite_master');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
