// One table or view of a GeoPackage.
import type { Database, Statement } from 'node-sqlite3-wasm';
import type { ReaderContext } from '../../../core/input/files/readers.ts';
import { fromFloat32 } from '../../../core/source/formats/exact-values.ts';
import { type BadFeature, orBadFeature, type RawFeature, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { parseWkb } from '../../../core/source/formats/wkb.ts';

export type Row = Record<string, unknown>;

interface Column {
  name: string;
  type: string;
  pk: number;
}

const GEOMETRY_HEADER_BYTES = 8;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const [IS_EMPTY, IS_EXTENDED] = [1 << 4, 1 << 5];

/** Why a column cannot be selected, where it is worked out by a function of another program or from what is gone. */
export function lackOf(database: Database, table: string, column: string): string | undefined {
  try {
    database.all(`SELECT ${quoted(table)}.${quoted(column)} FROM ${quoted(table)} LIMIT 0`);
    return undefined;
  } catch (error) {
    const { message } = error as Error;
    if (/^(no such|unknown function)/.test(message)) return message;
    throw error;
  }
}

/** A view has no count that is cheap. */
export function countOf(database: Database, table: string): number | undefined {
  return isView(database, table) ? undefined : Number(database.get(`SELECT count(*) AS n FROM ${quoted(table)}`)?.n);
}

export function* featuresOf(
  database: Database,
  table: string,
  geometryColumn: string | undefined,
  context: ReaderContext,
): Generator<RawFeature | BadFeature> {
  // Only this list has the generated columns.
  const all = database.all('SELECT name, upper(type) AS type, pk FROM pragma_table_xinfo(?) WHERE hidden != 1', table);
  const columns = all as unknown as Column[];
  const geometry = columns.find(({ name }) => name.toLowerCase() === geometryColumn?.toLowerCase());
  if (!geometry && geometryColumn !== undefined) throw new Error(`the column "${geometryColumn}" is missing`);
  const key = keyOf(columns, isView(database, table));
  const isReadable = ({ name }: Column): boolean => {
    const lack = lackOf(database, table, name);
    const cause = `the column "${name}" of the layer "${table}" needs what is not in the file (${lack})`;
    if (lack) context.leaveOut(`${cause}, and is left out; store its values to keep it`);
    return !lack;
  };
  // A key with any other name than the usual one is the user's own column.
  const kept = columns
    .filter((column) => column !== geometry && !(column === key && key.name === 'fid' && context.keyColumn !== 'fid'))
    .filter((column) => context.needs(column.name, table) && isReadable(column));

  // By number, since a name such as __proto__ would not survive as a key of the row.
  const selected = [context.keyColumn === undefined ? geometry : undefined, key, ...kept].map(
    (column, n) => `${column ? quoted(column.name) : 'NULL'} AS "${n}"`,
  );
  const statement = database.prepare(`SELECT ${selected.join()} FROM ${quoted(table)}`);
  try {
    for (const row of statement.iterate()) {
      const properties = Object.fromEntries(kept.map(({ name, type }, n) => [name, toValue(row[n + 2], type)]));
      yield orBadFeature(() => ({ id: row[1], properties, geometry: parseGeometry(row[0]) }));
    }
  } finally {
    finalize(statement);
  }
}

function isView(database: Database, table: string): boolean {
  return !!database.get("SELECT 1 FROM sqlite_master WHERE type = 'view' AND name = ? COLLATE NOCASE", table);
}

/** A view has no key. The standard takes its first column for one, and GDAL also one with a key's usual name. */
function keyOf(columns: Column[], isOfView: boolean): Column | undefined {
  const integers = columns.filter(({ type }) => type === 'INTEGER');
  if (!isOfView) return integers.find(({ pk }) => pk === 1);
  return integers.find(({ name }) => /^(ogc_)?fid$/i.test(name)) ?? integers.find((column) => column === columns[0]);
}

/** SQLite holds a boolean as an integer, and a 32-bit float as a double. */
function toValue(cell: unknown, type: string): unknown {
  if (typeof cell !== 'number') return cell;
  return type === 'BOOLEAN' ? cell !== 0 : type === 'FLOAT' ? fromFloat32(cell) : cell;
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
