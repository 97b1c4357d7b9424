// The feature tables of an OGC GeoPackage 1.x.
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import type { InputFile } from '../../../core/input/files/input-file.ts';
import type { ReaderContext } from '../../../core/input/files/readers.ts';
import { NotSpatial, type RawLayer, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { openSqlite } from '../../system/sqlite.ts';
import { explainTemporary } from './disk-bytes.ts';
import { countOf, featuresOf, lackOf, type Row } from './geopackage-table.ts';

const PAGE_SIZE_AT = 16;

const FEATURE_TABLES = `
  SELECT s.*, g.table_name, g.column_name FROM gpkg_geometry_columns g
  LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id) ORDER BY g.rowid`;
const LISTED_TABLES = `SELECT table_name AS name FROM gpkg_contents WHERE data_type IN ('features', 'attributes', 'aspatial') ORDER BY rowid`;
const ALL_TABLES = `SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*' AND name NOT GLOB 'gpkg_*'`;

export async function* readGeoPackage(file: InputFile, context: ReaderContext): AsyncGenerator<RawLayer> {
  const { database, close } = await open(file);
  try {
    const has = (table: string) => database.get('SELECT 1 FROM sqlite_master WHERE name = ?', table);
    const tables: Row[] = has('gpkg_geometry_columns') ? database.all(FEATURE_TABLES) : [];
    if (context.keyColumn !== undefined) {
      const names = database.all(has('gpkg_contents') ? LISTED_TABLES : ALL_TABLES).map(({ name }) => String(name));
      return yield* tablesOf(database, names, tables, context);
    }
    if (tables.length === 0 && has('tiles') && has('metadata')) {
      throw new NotSpatial(
        `${file.name} is an MBTiles tileset; name the data that it was made from, or open it with "dovetile serve"`,
      );
    }
    if (tables.length === 0) {
      throw new NotSpatial(`${file.name} is an SQLite database with no GeoPackage features; export those as a layer`);
    }
    yield* layersOf(database, tables, context);
  } finally {
    await close();
  }
}

/** Attribute tables and feature tables alike, without their geometry. */
function* tablesOf(database: Database, names: string[], shaped: Row[], context: ReaderContext): Generator<RawLayer> {
  for (const name of names) {
    const geometryColumn = shaped.find(({ table_name }) => table_name === name)?.column_name as string | undefined;
    if (context.isWanted(name)) yield { name, features: featuresOf(database, name, geometryColumn, context) };
  }
}

function* layersOf(database: Database, tables: Row[], context: ReaderContext): Generator<RawLayer> {
  const wanted = tables.filter((table) => context.isWanted(String(table.table_name)));
  let unreadable = 0;
  for (const table of wanted) {
    const [name, geometryColumn] = [String(table.table_name), String(table.column_name)];
    const lack = lackOf(database, name, geometryColumn);
    if (!lack) {
      const features = featuresOf(database, name, geometryColumn, context);
      yield { name, crs: crsOf(table), count: countOf(database, name), features };
      continue;
    }
    const cause = `the layer "${name}" needs what is not in the file (${lack})`;
    const remedy = 'export it as a table of its own, as with ogr2ogr';
    if (++unreadable === wanted.length) throw new Refusal(`${cause}; ${remedy}`);
    context.leaveOut(`${cause}, and is left out; ${remedy}`);
  }
}

/** SQLite reads only files with a name, so one from a pipe or an archive is copied to a temporary folder. */
async function open(file: InputFile): Promise<{ database: Database; close(): Promise<void> }> {
  let folder: string | undefined;
  const removeCopy = async () => folder && (await rm(folder, { recursive: true, force: true }));
  try {
    folder = file.plain ? undefined : await mkdtemp(join(tmpdir(), 'dovetile-'));
    const path = file.plain?.path ?? join(folder as string, 'input.gpkg');
    if (folder) await writeFile(path, file.chunks());
    const database = await openWhole(path, file.head);
    // Then nothing stays behind if the process is killed. Windows allows it only once the file is closed.
    await removeCopy().catch(() => {});
    const close = async (): Promise<void> => {
      database.close();
      await removeCopy();
    };
    return { database, close };
  } catch (error) {
    await removeCopy();
    throw explainTemporary(error, file.name);
  }
}

/** SQLite notices missing pages, but fills the rest of a cut page with zeros. */
async function openWhole(path: string, head: Uint8Array): Promise<Database> {
  const stated = Buffer.from(head).readUInt16BE(PAGE_SIZE_AT);
  const pageBytes = stated === 1 ? 1 << 16 : stated;
  if ((await stat(path)).size % pageBytes !== 0) throw new Error('it ends within a page');
  return openSqlite(path);
}

function crsOf(system: Row): string | undefined {
  const { organization, organization_coordsys_id: code, definition, definition_12_063: wkt2 } = system;
  // The systems 0 and -1 stand for unknown ones, and GDAL has a third.
  if (!(Number(system.srs_id) > 0) || /^undefined/i.test(String(system.srs_name))) return undefined;
  const wkt = [definition, wkt2].find((text) => typeof text === 'string' && text.includes('['));
  return (wkt as string | undefined) ?? `${organization}:${code}`;
}
