import { finished } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { type CsvLayout, dialect } from '../../../core/source/formats/csv-layout.ts';
import { Refusal } from '../../../core/source/formats/raw-layer.ts';
import { MAX_FEATURE_BYTES } from '../../../core/source/geojson/limits.ts';
import { LONG_ROW } from './long-features.ts';

export interface Row {
  cells: string[];
  line: number;
}

/** The rows below the header that are not blank. */
export async function* rowsOf(chunks: AsyncIterable<Uint8Array>, layout: CsvLayout): AsyncGenerator<Row> {
  const rows: Row[] = [];
  let [line, n] = [1, 0];
  // Rows are taken as they are parsed, not from the parser's stream, so that `line` is right when it fails.
  const takeRow = (record: string[]): null => {
    const cells = record.map((cell) => cell.replaceAll('\0', '').trim());
    if (n++ >= layout.leadingRows && cells.some(Boolean)) rows.push({ cells, line });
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
  if (code === 'CSV_MAX_RECORD_SIZE') return LONG_ROW;
  const remedy =
    code === 'CSV_QUOTE_NOT_CLOSED' ? 'if the file is cut short, get it again' : 'write an inner one as ""';
  return `a quote opens in this row and does not close where its cell ends; close it, or ${remedy}`;
}
