import { parse } from 'csv-parse/sync';
import {
  columnNamed,
  explainNoColumn,
  explainNoGeometry,
  findGeometryColumns,
  type GeometryColumns,
  uniqueNames,
} from './columns.ts';
import { toCoordinate } from './csv-values.ts';
import { startsAsGeometry } from './geometry-cell.ts';
import { NotSpatial } from './raw-layer.ts';
import type { ReadOptions } from './read-options.ts';

const DELIMITERS = [',', ';', '\t', '|'];
/** The header is looked for in so many rows. */
const SAMPLE_ROWS = 100;

export interface CsvLayout {
  delimiter: string;
  /** The rows up to the header and with it. Blank lines count. */
  leadingRows: number;
  header: string[];
  /** In a table that is joined, its key stands for the geometry. */
  geometryColumns: GeometryColumns | { key: number };
  propertyColumns: number[];
}

/** How csv-parse is to split rows: with any line ending, with quotes within a cell, and with spaces round one. */
export function dialect(delimiter: string) {
  const leniency = { relax_column_count: true, relax_quotes: true, trim: true };
  return { delimiter, record_delimiter: ['\r\n', '\n', '\r'], bom: true, ...leniency };
}

/**
 * Finds the delimiter and the header in the start of a CSV file. The header is the first row that names the columns of
 * a geometry, or stands above one; what comes before it is a title. Of several delimiters, the one that gives most
 * columns wins, and then the one that leaves fewest rows wider than the header. In a table that is joined, the header is
 * the first row that names `keyColumn`.
 */
export function findLayout(sample: string, name: string, options: ReadOptions, keyColumn?: string): CsvLayout {
  const given = options.delimiter?.replace(/^(tab|\\t)$/, '\t');
  const tables = (given ? [given] : DELIMITERS).map((delimiter) => ({ delimiter, rows: rowsOf(sample, delimiter) }));
  const widestRow = (rows: string[][]) => rows.reduce((a, b) => (b.length > a.length ? b : a), []);
  const candidates = tables.flatMap(({ delimiter, rows }) => {
    const layout =
      keyColumn === undefined ? layoutOf(rows, delimiter, options) : keyedLayoutOf(rows, delimiter, keyColumn);
    const width = layout?.header.length ?? 0;
    return layout ? { layout, width, overfull: rows.filter((row) => row.length > width).length } : [];
  });
  const [best] = candidates.sort((a, b) => b.width - a.width || a.overfull - b.overfull);
  if (best) return best.layout;

  const header = widestRow(tables.map(({ rows }) => widestRow(rows)));
  if (keyColumn !== undefined) throw new NotSpatial(`${name}: ${explainNoColumn(header, keyColumn)}`);
  if (header.length > 1) throw new NotSpatial(`${name}: ${explainNoGeometry(header, options)}`);
  const cause = `it starts with ${JSON.stringify(sample.trim().slice(0, 24))}, which is neither GeoJSON nor a table`;
  throw new NotSpatial(`${name}: ${cause}; if it is CSV, name what separates its columns with --delimiter`);
}

/** Leniently, as the sample may end within a cell, which is then closed. */
function rowsOf(sample: string, delimiter: string): string[][] {
  const options = { ...dialect(delimiter), skip_records_with_error: true, to: SAMPLE_ROWS };
  const [open, closed] = [sample, `${sample}"`].map((text): string[][] => parse(text, options));
  const cutRow = closed.length > open.length && closed[open.length].join('') !== '' ? [closed[open.length]] : [];
  return [...open, ...cutRow].map((row) => row.map((cell) => cell.trim()));
}

function layoutOf(rows: string[][], delimiter: string, options: ReadOptions): CsvLayout | undefined {
  const shapedRow = rows.findIndex((row) => row.some(startsAsGeometry));
  const isNamed = options.geometryColumn || options.lonColumn || options.latColumn;
  const candidates = shapedRow > 0 && !isNamed ? [headerAbove(rows.slice(0, shapedRow))] : rows.keys();
  for (const n of candidates) {
    const header = uniqueNames(rows[n]);
    const shaped = [...header.keys()].filter((i) => startsAsGeometry(rows[shapedRow]?.[i] ?? ''));
    const geometryColumns = findGeometryColumns(header, shaped, options);
    if (!geometryColumns) continue;
    // A title such as "Stations by lon, lat" stands above words, not numbers.
    const next = rows.slice(n + 1).find(filled) ?? [];
    if ('lon' in geometryColumns && findGeometryColumns(next, [], options) && !next.some(isNumber)) continue;
    const placing = Object.values(geometryColumns);
    const propertyColumns = [...header.keys()].filter((i) => !placing.includes(i));
    return { delimiter, leadingRows: n + 1, header, geometryColumns, propertyColumns };
  }
  return undefined;
}

function keyedLayoutOf(rows: string[][], delimiter: string, keyColumn: string): CsvLayout | undefined {
  const naming = [...rows.keys()].filter((n) => columnNamed(rows[n], keyColumn) >= 0);
  // A title may be that very word.
  const n = naming.find((row) => filled(rows[row]) > 1) ?? naming.at(0);
  if (n === undefined) return undefined;
  const header = uniqueNames(rows[n]);
  const key = columnNamed(header, keyColumn);
  const isShaped = (i: number): boolean => rows.slice(n + 1).some((row) => startsAsGeometry(row[i] ?? ''));
  const propertyColumns = [...header.keys()].filter((i) => i !== key && !isShaped(i));
  return { delimiter, leadingRows: n + 1, header, geometryColumns: { key }, propertyColumns };
}

/** The first of the fullest rows: a title has fewer cells, and so has a row of data with no geometry. */
function headerAbove(rows: string[][]): number {
  const counts = rows.map(filled);
  const most = Math.max(...counts);
  return most === 1 ? counts.lastIndexOf(most) : counts.indexOf(most);
}

function filled(row: string[]): number {
  return row.filter(Boolean).length;
}

function isNumber(cell: string): boolean {
  return !Number.isNaN(toCoordinate(cell));
}
