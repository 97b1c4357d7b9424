import type { BindValues, Database, NormalQueryResult as Row } from 'node-sqlite3-wasm';
import { isSqliteError, openSqlite } from '../../system/sqlite.ts';
import { fromMbtilesRows } from '../mbtiles-rows.ts';
import { badTileset, formatIn, isTile, type Stored, sniffCompression, type Tileset, zoomsOf } from './tileset.ts';

const IMAGE_FORMATS = /^(png|jpe?g|webp|avif|image\/)/i;
const ZOOMS = `SELECT (SELECT zoom_level FROM tiles ORDER BY zoom_level LIMIT 1) AS first,
  (SELECT zoom_level FROM tiles ORDER BY zoom_level DESC LIMIT 1) AS last`;
const PLACES = 'SELECT tile_column, tile_row FROM tiles WHERE zoom_level = ? ORDER BY tile_column, tile_row DESC';
const TILE = 'SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?';

type Query = (sql: string, values?: BindValues) => Row[];

/** Reads through `tiles`, which every tiler has, as a table or as a view. */
export function openMbtiles(path: string): Tileset {
  const database = reading(path, () => openSqlite(path));
  try {
    return tilesetOf(path, database);
  } catch (error) {
    database.close();
    throw error;
  }
}

function tilesetOf(path: string, database: Database): Tileset {
  const query: Query = (sql, values) => reading(path, () => database.all(sql, values) as Row[]);
  const tables = query('SELECT lower(name) AS name FROM sqlite_master').map(({ name }) => name);
  if (!tables.includes('tiles')) throw badTileset(path, 'this SQLite file is not MBTiles, as it has no table "tiles"');
  const metadata = tables.includes('metadata') ? readMetadata(path, query) : {};
  if (IMAGE_FORMATS.test(`${metadata.format}`)) throw badTileset(path, 'the archive holds images, not vector tiles');
  const [{ first, last }] = query(ZOOMS);

  const tile = (zoom: number, x: number, y: number): Stored | undefined => {
    const bytes = isTile(zoom, x, y) ? query(TILE, [zoom, x, flip(zoom, y)])[0]?.tile_data : undefined;
    if (bytes == null) return undefined;
    if (!(bytes instanceof Uint8Array)) throw badTileset(path, `tile ${zoom}/${x}/${y} is damaged: it is not bytes`);
    return { bytes, compression: sniffCompression(bytes) };
  };
  return {
    ...zoomsOf(metadata, first, last),
    container: 'mbtiles',
    format: formatIn(metadata),
    metadata,
    async *tiles(zoom) {
      for (const place of query(PLACES, [zoom])) {
        const [x, y] = [Number(place.tile_column), flip(zoom, Number(place.tile_row))];
        const stored = tile(zoom, x, y);
        if (stored) yield { x, y, ...stored };
      }
    },
    tile: async (zoom, x, y) => tile(zoom, x, y),
    close: async () => {
      if (database.isOpen) database.close();
    },
  };
}

function readMetadata(path: string, query: Query): Record<string, unknown> {
  const rows = query('SELECT name, CAST(value AS TEXT) AS value FROM metadata WHERE value IS NOT NULL');
  try {
    return fromMbtilesRows(Object.fromEntries(rows.map(({ name, value }) => [name, value])));
  } catch (cause) {
    throw badTileset(path, 'the row "json" of its metadata is not JSON; mend or remove the row', cause);
  }
}

/** Rows count from the south. */
function flip(zoom: number, y: number): number {
  return 2 ** zoom - 1 - y;
}

function reading<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    throw badTileset(path, `the archive is damaged (${error.message}); copy or build it again`, error);
  }
}
