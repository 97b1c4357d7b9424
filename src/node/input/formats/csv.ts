import { finished } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { columnNamed } from '../../../core/source/formats/columns.ts';
import { type CsvLayout, dialect, findLayout } from '../../../core/source/formats/csv-layout.ts';
import { TableSurvey } from '../../../core/source/formats/csv-types.ts';
import { cellValue, type DecimalMark, isMissing, toCoordinate } from '../../../core/source/formats/csv-values.ts';
import { parseGeometryCell, startsAsGeometry } from '../../../core/source/formats/geometry-cell.ts';
import { type RawFeature, type RawLayer, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { FEATURE_LIMIT, MAX_FEATURE_BYTES } from '../../../core/source/geojson/limits.ts';
import { type InputFile, peek } from './input-file.ts';
import type { ReaderContext } from './readers.ts';
import { checkUtf8, utf8Chunks } from './text.ts';

const SAMPLE_BYTES = 1 << 16;

interface Row {
  cells: string[];
  line: number;
}

/** Reads the file twice, as a stream: once for the types of its columns, and once for its features. */
export async function* readCsv(file: InputFile, { options, warn }: ReaderContext): AsyncGenerator<RawLayer> {
  await file.bytes();
  const text = () => utf8Chunks(file, options.encoding);
  const sample = await peek(text(), SAMPLE_BYTES);
  await sample.close();
  const layout = findLayout(sample.head.toString('utf8', 0, SAMPLE_BYTES), file.name, options);
  const { header, propertyColumns } = layout;
  const unknown = options.textColumns?.find((name) => columnNamed(header, name) < 0);
  if (unknown) warn(`--text-columns names "${unknown}", which is not a column here`);

  const survey = new TableSurvey(layout, options);
  let count = 0;
  for await (const { cells, line } of rowsOf(checkUtf8(text()), layout)) {
    // Totals and notes below a table have no place, and must not turn its numbers into text.
    if (isPlaced(cells, layout)) survey.add(cells, line);
    count++;
  }
  const types = survey.types(warn);

  async function* features(): AsyncGenerator<RawFeature> {
    for await (const { cells, line } of rowsOf(text(), layout)) {
      if (!isPlaced(cells, layout)) yield { geometry: null, properties: null, line };
      else {
        const properties = propertyColumns.map((i) => [header[i], cellValue(cells[i] ?? '', types[i])]);
        yield { ...place({ cells, line }, layout, options.decimal), properties: Object.fromEntries(properties), line };
      }
    }
  }
  yield { crs: await file.siblingText('prj'), count, features: features() };
}

/** The rows below the header that are not blank. */
async function* rowsOf(chunks: AsyncIterable<Uint8Array>, layout: CsvLayout): AsyncGenerator<Row> {
  const rows: Row[] = [];
  let [line, n] = [1, 0];
  // Rows are taken as they are parsed, not from the parser's stream, so that `line` is right when it fails.
  const takeRow = (record: string[]): null => {
    const cells = record.map((cell) => cell.replaceAll('\0', '').trim());
    if (n++ >= layout.leadingRows && cells.some(Boolean)) rows.push(checkWidth({ cells, line }, layout));
    line += record.reduce((lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    return null;
  };
  const parser = parse({ ...dialect(layout.delimiter), max_record_size: MAX_FEATURE_BYTES, on_record: takeRow });
  const failure = finished(parser.resume()).catch((error: Error) => error);
  for await (const chunk of chunks) {
    if (await new Promise((resolve) => parser.write(chunk, resolve))) break;
    yield* rows.splice(0);
  }
  if (!parser.destroyed) parser.end();
  const error = await failure;
  if (error) throw error instanceof CsvError ? new Refusal(explain(error), line) : error;
  yield* rows;
}

function explain({ code }: CsvError): string {
  if (code === 'CSV_MAX_RECORD_SIZE') return `the row is over ${FEATURE_LIMIT}; split its feature`;
  const remedy =
    code === 'CSV_QUOTE_NOT_CLOSED' ? 'if the file is cut short, get it again' : 'write an inner one as ""';
  return `a quote opens in this row and does not close where its cell ends; close it, or ${remedy}`;
}

function checkWidth(row: Row, { header }: CsvLayout): Row {
  const { cells, line } = row;
  if (cells.length <= header.length || !cells.slice(header.length).some(Boolean)) return row;
  const remedy = 'put quotes round a cell that holds the delimiter, or name the right one with --delimiter';
  throw new Refusal(`the row has ${cells.length} cells and the header ${header.length}; ${remedy}`, line);
}

function isPlaced(cells: string[], { geometryColumns }: CsvLayout): boolean {
  const isNote = /^(#|\p{L}{2})/u.test(cells[0]) && !cells.slice(1).some(Boolean) && !startsAsGeometry(cells[0]);
  return !isNote && Object.values(geometryColumns).some((i) => !isMissing(cells[i] ?? ''));
}

function place({ cells, line }: Row, { geometryColumns, header }: CsvLayout, mark: DecimalMark | undefined) {
  if ('geometry' in geometryColumns) {
    try {
      return parseGeometryCell(cells[geometryColumns.geometry]);
    } catch (error) {
      const { message } = error as Error;
      throw new Refusal(error instanceof Refusal ? message : `the geometry is damaged (${message}); mend it`, line);
    }
  }
  const coordinates = [geometryColumns.lon, geometryColumns.lat].map((i) => {
    const cell = cells[i] ?? '';
    const number = toCoordinate(cell, mark);
    if (!Number.isNaN(number)) return number;
    const cause = `the column "${header[i]}" holds ${cell === '' ? 'nothing' : JSON.stringify(cell.slice(0, 40))}`;
    throw new Refusal(`${cause}; write both coordinates as decimal numbers, or leave both blank`, line);
  });
  return { geometry: { type: 'Point', coordinates } };
}
