import { DovetileError } from '../../base/errors.ts';
import { refuse } from '../../base/option-kinds.ts';
import { LONG_EDGES, type LongEdges } from '../../base/options.ts';

/** How input files are read, where a file does not say or says it wrongly. Each applies to all inputs. */
export interface ReadOptions {
  /** The coordinate system, in place of the file's own: `EPSG:2154`, a PROJ string, or WKT. */
  crs?: string;
  /** Reads each position's second number as its first, for files that put latitude or northing first. */
  swapAxes?: boolean;
  /** The code page of text that has no byte-order mark and is not UTF-8, such as `windows-1252` or `shift_jis`. */
  encoding?: string;
  /** The layers to read from a GeoPackage, a zip or a TopoJSON. By default, all. */
  sourceLayers?: readonly string[];
  /** The column of a CSV or Parquet file that holds the longitude or easting. */
  lonColumn?: string;
  /** The column of a CSV or Parquet file that holds the latitude or northing. */
  latColumn?: string;
  /** The column of a CSV or Parquet file that holds the geometry, as WKT, WKB or GeoJSON. */
  geometryColumn?: string;
  /** The character between the fields of a CSV file. */
  delimiter?: string;
  /** The decimal mark of a CSV file's numbers. */
  decimal?: 'point' | 'comma';
  /** The columns of a CSV file that stay text although they hold only numbers. */
  textColumns?: readonly string[];
  /** How an edge of over 180 degrees of longitude is read. See the tile option of this name. */
  longEdges?: LongEdges;
  /** Fails on a bad feature, value, column or side file, which is otherwise left out with a warning. */
  strict?: boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const NAME = ['a name', isText] as const;
const SWITCH = ['true or false', (value: unknown) => typeof value === 'boolean'] as const;
const NAMES = ['a list of names', (value: unknown) => Array.isArray(value) && value.every(isText)] as const;

const RULES: Record<keyof ReadOptions, readonly [expected: string, holds: (value: unknown) => boolean]> = {
  crs: ['text such as "EPSG:2154"', isText],
  swapAxes: SWITCH,
  encoding: NAME,
  sourceLayers: NAMES,
  lonColumn: NAME,
  latColumn: NAME,
  geometryColumn: NAME,
  delimiter: ['one character, or "tab"', (value) => typeof value === 'string' && /^([^"\r\n]|tab|\\t)$/.test(value)],
  decimal: ['"point" or "comma"', (value) => value === 'point' || value === 'comma'],
  textColumns: NAMES,
  longEdges: ['"short-way" or "as-written"', (value) => LONG_EDGES.includes(value as LongEdges)],
  strict: SWITCH,
};

/** Throws `BAD_OPTION` on a read option of the wrong kind. Other members are ignored. */
export function checkReadOptions(options: ReadOptions): void {
  for (const [name, [expected, holds]] of Object.entries(RULES)) {
    const value = options[name as keyof ReadOptions];
    if (value !== undefined && !holds(value)) refuse(name, value, expected);
  }
  if (options.geometryColumn && (options.lonColumn || options.latColumn)) {
    throw new DovetileError('BAD_OPTION', 'give either --geometry-column, or --lon-column and --lat-column');
  }
}
