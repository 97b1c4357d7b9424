import type { BindValues, Database, NormalQueryResult as Row, Statement } from 'node-sqlite3-wasm';
import { isSqliteError, openSqlite } from '../../system/sqlite.ts';
import { type Stored, sniffCompression } from './compression.ts';
import { runsInOrder } from './id-order.ts';
import { asTileJson } from './metadata.ts';
import { countsFromSouth, flipRow } from './row-order.ts';
import { badTileset, DEEPEST_ZOOM, formatIn, isTile, type Tileset, type Warn, zoomsOf } from './tileset.ts';

const IMAGE_FORMATS = /^(png|jpe?g|webp|avif|image\/)/i;
/** How PNG, JPEG and WebP files start, in hexadecimal. */
const IMAGE_STARTS = /^(89504E47|FFD8FF|52494646)/;
/** How gzip, zlib and plain MVT start. */
const VECTOR_STARTS = /^(1F8B|78|1A)/;
const ZSTD_START = '28B52FFD';
const ANY_TILE = `SELECT tile_row, hex(substr(CAST(tile_data AS BLOB), 1, 4)) AS start
  FROM tiles WHERE zoom_level = ? AND tile_data IS NOT NULL LIMIT 1`;
const PLACES = 'SELECT tile_column, tile_row FROM tiles WHERE zoom_level = ? ORDER BY tile_column, tile_row DESC';
const PLACES_WITHIN = `SELECT tile_column, tile_row FROM tiles
  WHERE zoom_level = ? AND tile_column BETWEEN ? AND ? AND tile_row BETWEEN ? AND ?`;
// Some writers bind a tile as text.
const TILE = `SELECT CAST(tile_data AS BLOB) AS tile_data
  FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?`;
const METADATA = 'SELECT name, CAST(value AS TEXT) AS value FROM metadata WHERE value IS NOT NULL';

type Query = (sql: string, values?: BindValues) => Row[];

/** Reads through `tiles`, which every tiler has, as a table or as a view. */
export function openMbtiles(path: string, warn: Warn): Tileset {
  const database = reading(path, () => openSqlite(path));
  try {
    return tilesetOf(path, database, warn);
  } catch (error) {
    database.close();
    throw error;
  }
}

function tilesetOf(path: string, database: Database, warn: Warn): Tileset {
  const query: Query = (sql, values) => reading(path, () => database.all(sql, values) as Row[]);
  const tables = query('SELECT lower(name) AS name FROM sqlite_master').map(({ name }) => name);
  if (!tables.includes('tiles')) throw badTileset(path, 'this SQLite file is not MBTiles, as it has no table "tiles"');
  const rows = tables.includes('metadata') ? query(METADATA) : [];
  const metadata = asTileJson(Object.fromEntries(rows.map(({ name, value }) => [name, value])), warn);
  const zooms = Array.from({ length: DEEPEST_ZOOM + 1 }, (_, zoom) => zoom);
  const [first, last] = [anyTileOf(query, zooms), anyTileOf(query, zooms.toReversed())];
  refuseOtherTiles(path, `${metadata.format}`, first?.start ?? '');
  // MBTiles counts rows from the south, but a few tilers do not, and say so.
  const isXyz = metadata.scheme === 'xyz' && !!last && countsFromSouth(metadata, last.zoom, last.row) === false;
  const turn = (zoom: number, row: number): number => (isXyz ? row : flipRow(zoom, row));

  let tileQuery: Statement | undefined;
  const rowsOfTile = (place: number[]): Row[] => {
    tileQuery ??= database.prepare(TILE);
    try {
      return tileQuery.all(place) as Row[];
    } catch (error) {
      // It would fail for the next tile too.
      finalize(tileQuery);
      tileQuery = undefined;
      throw error;
    }
  };
  const tile = (zoom: number, x: number, y: number): Stored | undefined => {
    if (!isTile(zoom, x, y)) return undefined;
    const bytes = reading(path, () => rowsOfTile([zoom, x, turn(zoom, y)])[0]?.tile_data);
    if (bytes == null) return undefined;
    if (!(bytes instanceof Uint8Array)) throw badTileset(path, `tile ${zoom}/${x}/${y} is damaged: it is not bytes`);
    return { bytes, compression: sniffCompression(bytes, metadata.compression) };
  };
  return {
    ...zoomsOf(metadata, first && last && [first.zoom, last.zoom], warn),
    container: 'mbtiles',
    format: formatIn(metadata),
    metadata,
    async *tiles(zoom) {
      for (const place of query(PLACES, [zoom])) {
        const [x, y] = [Number(place.tile_column), turn(zoom, Number(place.tile_row))];
        const stored = tile(zoom, x, y);
        if (stored) yield { x, y, ...stored };
      }
    },
    runs: (zoom, ranges) =>
      runsInOrder(zoom, ranges, {
        tileAt: (x, y) => tile(zoom, x, y),
        list: ({ minX, minY, maxX, maxY }, visit) =>
          reading(path, () => {
            const rows = [turn(zoom, minY), turn(zoom, maxY)].sort((a, b) => a - b);
            const places = database.prepare(PLACES_WITHIN);
            try {
              for (const place of places.iterate([zoom, minX, maxX, ...rows]) as Iterable<Row>) {
                if (!visit(Number(place.tile_column), turn(zoom, Number(place.tile_row)))) return;
              }
            } finally {
              finalize(places);
            }
          }),
      }),
    tile: async (zoom, x, y) => tile(zoom, x, y),
    close: async () => {
      if (tileQuery) finalize(tileQuery);
      tileQuery = undefined;
      if (database.isOpen) database.close();
    },
  };
}

/** A tile of the first of these zooms that has one. */
function anyTileOf(query: Query, zooms: number[]): { zoom: number; row: number; start: string } | undefined {
  for (const zoom of zooms) {
    const [tile] = query(ANY_TILE, [zoom]);
    if (tile) return { zoom, row: Number(tile.tile_row), start: `${tile.start}` };
  }
  return undefined;
}

/** A tile's first bytes count for more than the format's name, which some tools leave at "png" whatever they store. */
function refuseOtherTiles(path: string, format: string, start: string): void {
  if (IMAGE_STARTS.test(start) || (IMAGE_FORMATS.test(format) && !VECTOR_STARTS.test(start))) {
    throw badTileset(path, 'the archive holds images, not vector tiles');
  }
  if (start === ZSTD_START) throw badTileset(path, 'its tiles are compressed with Zstandard; build it again with gzip');
}

function finalize(statement: Statement): void {
  try {
    statement.finalize();
  } catch {
    // It repeats the error of its last run, which has been thrown already.
  }
}

function reading<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    throw badTileset(path, `the archive is damaged (${error.message}); copy or build it again`, error);
  }
}
