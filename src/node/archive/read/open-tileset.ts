import { open, stat } from 'node:fs/promises';
import { SQLITE_MAGIC } from '../../system/sqlite.ts';
import { causeOf, isSystemError } from '../../system/system-error.ts';
import { openFolder } from './folder-reader.ts';
import { openMbtiles } from './mbtiles-reader.ts';
import { openPmtiles, PMTILES_MAGIC } from './pmtiles-reader.ts';
import { badTileset, type Tileset, type Warn } from './tileset.ts';

export { decompress, type Stored } from './compression.ts';
export type { StoredTile, Tileset } from './tileset.ts';

/**
 * Opens a PMTiles or MBTiles archive, told by its content, or a z/x/y folder. The caller closes it. `onWarning` hears
 * what is wrong with its metadata.
 */
export async function openTileset(path: string, onWarning?: Warn): Promise<Tileset> {
  const warn: Warn = (problem) => onWarning?.(`${path}: ${problem}`);
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) return await openFolder(path, warn);
    const start = stats.isFile() ? await startOf(path) : '';
    if (start.startsWith(PMTILES_MAGIC)) return await openPmtiles(path, warn);
    if (start === SQLITE_MAGIC) return openMbtiles(path, warn);
    throw badTileset(path, 'this is neither a PMTiles 3 archive, MBTiles nor a z/x/y folder');
  } catch (error) {
    throw isSystemError(error) ? badTileset(path, `cannot read the tileset: ${causeOf(error)}`, error) : error;
  }
}

/** Whether a path is meant as a tileset, if perhaps a damaged one, and not as a source. It never reads a pipe. */
export async function isTileset(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory() || /\.(pm|mb)tiles$/i.test(path)) return true;
  // A GeoPackage is an SQLite file too, so the first bytes are not enough.
  const tileset = stats?.isFile() ? await openTileset(path).catch(() => undefined) : undefined;
  await tileset?.close();
  return tileset !== undefined;
}

async function startOf(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SQLITE_MAGIC.length), 0, SQLITE_MAGIC.length, 0);
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await file.close();
  }
}
