import { CsvError, parse } from 'csv-parse/stream';
import { type CsvLayout, dialect } from '../../source/formats/csv-layout.ts';
import { Refusal } from '../../source/formats/raw-layer.ts';
import { MAX_FEATURE_BYTES } from '../../source/geojson/limits.ts';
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
  // No row goes to the stream, so this read ends with it.
  const failure = parser.readable
    .getReader()
    .read()
    .then(
      () => undefined,
      (error: Error) => error,
    );
  const writer = parser.writable.getWriter();
  const hasFailed = (step: Promise<void>) =>
    step.then(
      () => writer.desiredSize === null,
      () => true,
    );
  for await (const chunk of chunks) {
    if (await hasFailed(writer.write(chunk))) break;
    yield* rows.splice(0);
  }
  await hasFailed(writer.close());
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
