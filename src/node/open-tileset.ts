import { stat } from 'node:fs/promises';
import { openFolder } from './stored/folder-reader.ts';
import { openPmtiles } from './stored/pmtiles-reader.ts';
import { badTileset, type Tileset } from './stored/tileset.ts';
import { causeOf, isSystemError } from './system-error.ts';

export { decompress, type Stored, type StoredTile, type Tileset } from './stored/tileset.ts';

/** Opens a PMTiles archive or a z/x/y folder for reading. The caller closes it. */
export async function openTileset(path: string): Promise<Tileset> {
  try {
    return await ((await stat(path)).isDirectory() ? openFolder(path) : openPmtiles(path));
  } catch (error) {
    throw isSystemError(error) ? badTileset(path, `cannot read the tileset: ${causeOf(error)}`, error) : error;
  }
}
