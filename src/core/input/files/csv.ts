import { columnNamed, type GeometryColumns } from '../../source/formats/columns.ts';
import { type CsvLayout, findLayout } from '../../source/formats/csv-layout.ts';
import { TableSurvey } from '../../source/formats/csv-types.ts';
import { cellValue, type DecimalMark, isMissing, toCoordinate } from '../../source/formats/csv-values.ts';
import { parseGeometryCell, startsAsGeometry } from '../../source/formats/geometry-cell.ts';
import {
  type BadFeature,
  orBadFeature,
  type RawFeature,
  type RawLayer,
  Refusal,
} from '../../source/formats/raw-layer.ts';
import { MAX_FEATURE_BYTES } from '../../source/geojson/limits.ts';
import { textOf } from './bytes.ts';
import { type Row, rowsOf } from './csv-rows.ts';
import { type InputFile, peek } from './input-file.ts';
import { refuseLongRow } from './long-features.ts';
import type { ReaderContext } from './readers.ts';
import { checkUtf8, utf8Chunks } from './text.ts';

const SAMPLE_BYTES = 1 << 16;

/**
 * Reads the file twice, as a stream: once for the types of its columns, and once for its features. A table to join ends up
 * in memory anyway, so its rows are kept from the first time.
 */
export async function readCsv(file: InputFile, context: ReaderContext): Promise<RawLayer> {
  const { options, warn, keyColumn } = context;
  const { size } = await file.bytes();
  const text = () => utf8Chunks(file, options.encoding);
  const sample = await peek(text(), SAMPLE_BYTES);
  await sample.close();
  const found = findLayout(textOf(sample.head.subarray(0, SAMPLE_BYTES)), file.name, options, keyColumn);
  const isRead = (i: number): boolean => keyColumn === undefined || context.needs(found.header[i]);
  const layout = { ...found, propertyColumns: found.propertyColumns.filter(isRead) };
  const { header, propertyColumns, geometryColumns } = layout;
  const unknown = options.textColumns?.find((name) => columnNamed(header, name) < 0);
  if (unknown && keyColumn === undefined) warn(`--text-columns names "${unknown}", which is not a column here`);
  if (size > MAX_FEATURE_BYTES) await refuseLongRow(text(), layout.delimiter);

  const survey = new TableSurvey(layout, options);
  let count = 0;
  const keptRows: Row[] | undefined = keyColumn === undefined ? undefined : [];
  for await (const { cells, line } of rowsOf(checkUtf8(text()), layout)) {
    // Totals and notes below a table have no place, and must not turn its numbers into text.
    if (isPlaced(cells, layout) && !isOverfull(cells, layout)) survey.add(cells, line);
    keptRows?.push({ cells, line });
    count++;
  }
  const types = survey.types(warn);

  function featureOf({ cells, line }: Row): RawFeature {
    if (isOverfull(cells, layout)) throw overfull(cells, layout);
    if (!isPlaced(cells, layout)) return { geometry: null, properties: null, line };
    const properties = propertyColumns.map((i) => [header[i], cellValue(cells[i] ?? '', types[i])]);
    if ('key' in geometryColumns) {
      // A key stays text, so that "1.10" is not 1.1.
      const key = [header[geometryColumns.key], cells[geometryColumns.key]];
      return { geometry: null, properties: Object.fromEntries([key, ...properties]), line };
    }
    return {
      ...place(cells, header, geometryColumns, options.decimal),
      properties: Object.fromEntries(properties),
      line,
    };
  }
  const parse = (row: Row): RawFeature | BadFeature => orBadFeature(() => featureOf(row), row.line);
  async function* features(): AsyncGenerator<RawFeature | BadFeature> {
    for await (const row of rowsOf(text(), layout)) yield parse(row);
  }
  return { crs: await file.siblingText('prj'), count, features: keptRows?.map(parse) ?? features() };
}

function isOverfull(cells: string[], { header }: CsvLayout): boolean {
  return cells.length > header.length && cells.slice(header.length).some(Boolean);
}

function overfull(cells: string[], { header }: CsvLayout): Refusal {
  const remedy = 'put quotes round a cell that holds the delimiter, or name the right one with --delimiter';
  return new Refusal(`the row has ${cells.length} cells and the header ${header.length}; ${remedy}`);
}

function isPlaced(cells: string[], { geometryColumns, header }: CsvLayout): boolean {
  if ('key' in geometryColumns) return Boolean(cells[geometryColumns.key]) && !isNoteInTable(cells, header);
  const isNote = /^(#|\p{L}{2})/u.test(cells[0]) && !cells.slice(1).some(Boolean) && !startsAsGeometry(cells[0]);
  return !isNote && Object.values(geometryColumns).some((i) => !isMissing(cells[i] ?? ''));
}

/** A key may be a word too, so a note is told by its start, as in "Source: INSEE", or by being words that stand alone. */
function isNoteInTable([first, ...others]: string[], header: string[]): boolean {
  const isAlone = header.length > 1 && !others.some(Boolean);
  return ((isAlone || others.length < header.length - 1) && /^#|:\s/.test(first)) || (isAlone && /\s\S+\s/.test(first));
}

function place(cells: string[], header: string[], geometryColumns: GeometryColumns, mark: DecimalMark | undefined) {
  if ('geometry' in geometryColumns) {
    try {
      return parseGeometryCell(cells[geometryColumns.geometry]);
    } catch (error) {
      throw error instanceof Refusal
        ? error
        : new Refusal(`the geometry is damaged (${(error as Error).message}); mend it`);
    }
  }
  const coordinates = [geometryColumns.lon, geometryColumns.lat].map((i) => {
    const cell = cells[i] ?? '';
    const number = toCoordinate(cell, mark);
    if (!Number.isNaN(number)) return number;
    const cause = `the column "${header[i]}" holds ${cell === '' ? 'nothing' : JSON.stringify(cell.slice(0, 40))}`;
    throw new Refusal(`${cause}; write both coordinates as decimal numbers, or leave both blank`);
  });
  return { geometry: { type: 'Point', coordinates } };
}
