// The feature tables of an OGC GeoPackage 1.x.
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Database, Statement } from 'node-sqlite3-wasm';
import { NotSpatial, type RawFeature, type RawLayer, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { parseWkb } from '../../../core/source/formats/wkb.ts';
import { openSqlite } from '../../system/sqlite.ts';
import { explainTemporary } from './disk-bytes.ts';
import type { InputFile } from './input-file.ts';

type Row = Record<string, unknown>;

const PAGE_SIZE_AT = 16;
const GEOMETRY_HEADER_BYTES = 8;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const [IS_EMPTY, IS_EXTENDED] = [1 << 4, 1 << 5];

const FEATURE_TABLES = `
  SELECT s.*, g.table_name, g.column_name FROM gpkg_geometry_columns g
  LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id) ORDER BY g.rowid`;

export async function* readGeoPackage(file: InputFile): AsyncGenerator<RawLayer> {
  const database = await open(file);
  try {
    const isGeoPackage = database.get("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'");
    const tables: Row[] = isGeoPackage ? database.all(FEATURE_TABLES) : [];
    if (tables.length === 0) {
      throw new NotSpatial(`${file.name} is an SQLite database with no GeoPackage features; export those as a layer`);
    }
    for (const table of tables) {
      const name = String(table.table_name);
      const features = featuresOf(database, name, String(table.column_name));
      yield { name, crs: crsOf(table), count: countOf(database, name), features };
    }
  } finally {
    database.close();
  }
}

/** SQLite reads only files with a name, so one from a pipe or an archive has a name until it is open. */
async function open(file: InputFile): Promise<Database> {
  let folder: string | undefined;
  try {
    if (file.plainPath) return await openWhole(file.plainPath, file.head);
    folder = await mkdtemp(join(tmpdir(), 'dovetile-'));
    const path = join(folder, 'input.gpkg');
    await writeFile(path, file.chunks());
    return await openWhole(path, file.head);
  } catch (error) {
    throw explainTemporary(error, file.name);
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

/** SQLite notices missing pages, but fills the rest of a cut page with zeros. */
async function openWhole(path: string, head: Buffer): Promise<Database> {
  const stated = head.readUInt16BE(PAGE_SIZE_AT);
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

/** A view has no count that is cheap. */
function countOf(database: Database, table: string): number | undefined {
  const isTable = database.get("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", table);
  return isTable ? Number(database.get(`SELECT count(*) AS n FROM ${quoted(table)}`)?.n) : undefined;
}

function* featuresOf(database: Database, table: string, geometryColumn: string): Generator<RawFeature> {
  const columns = database.all('SELECT name, upper(type) AS type, pk FROM pragma_table_info(?)', table);
  const namesOf = (some: Row[]): string[] => some.map(({ name }) => String(name));
  const geometry = namesOf(columns).find((name) => name.toLowerCase() === geometryColumn.toLowerCase());
  if (!geometry) throw new Error(`the column "${geometryColumn}" is missing`);
  const [key] = namesOf(columns.filter(({ pk, type }) => pk === 1 && type === 'INTEGER'));
  const booleans = new Set(namesOf(columns.filter(({ type }) => type === 'BOOLEAN')));
  // A key with any other name than the usual one is the user's own column.
  const kept = namesOf(columns).filter((name) => name !== geometry && !(name === key && name === 'fid'));

  const statement = database.prepare(`SELECT * FROM ${quoted(table)}`);
  try {
    for (const row of statement.iterate()) {
      const cellOf = (name: string) => (booleans.has(name) && row[name] !== null ? Boolean(row[name]) : row[name]);
      const properties = Object.fromEntries(kept.map((name) => [name, cellOf(name)]));
      yield { id: row[key], properties, geometry: parseGeometry(row[geometry]) };
    }
  } finally {
    finalize(statement);
  }
}

function finalize(statement: Statement): void {
  try {
    statement.finalize();
  } catch {
    // It throws the error of the last step again, which is on its way already.
  }
}

/** WKB, after a header and an envelope whose size the flags give. */
function parseGeometry(blob: unknown): unknown {
  if (blob === null) return null;
  if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50)
    throw new Error('a geometry has no header');
  const flags = blob[3];
  if (flags & IS_EMPTY) return null;
  if (flags & IS_EXTENDED) throw new Refusal("the geometry is of a vendor's own type; export it as a standard one");
  const envelopeBytes = ENVELOPE_BYTES[(flags >> 1) & 7];
  if (envelopeBytes === undefined) throw new Error('a geometry has an envelope of no known kind');
  return parseWkb(blob.subarray(GEOMETRY_HEADER_BYTES + envelopeBytes)).geometry;
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
