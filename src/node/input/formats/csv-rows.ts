import { finished } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { type CsvLayout, dialect } from '../../../core/source/formats/csv-layout.ts';
import { Refusal, TooLarge } from '../../../core/source/formats/raw-layer.ts';
import { FEATURE_LIMIT, MAX_FEATURE_BYTES } from '../../../core/source/geojson/limits.ts';

const [QUOTE, NEWLINE, RETURN, SPACE] = Buffer.from('"\n\r ');
const TOO_LONG = `the row is over ${FEATURE_LIMIT}; close its quotes, or split its feature`;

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
  if (code === 'CSV_MAX_RECORD_SIZE') return TOO_LONG;
  const remedy =
    code === 'CSV_QUOTE_NOT_CLOSED' ? 'if the file is cut short, get it again' : 'write an inner one as ""';
  return `a quote opens in this row and does not close where its cell ends; close it, or ${remedy}`;
}

/** Finds a row past the limit without holding it, which the parser would do for a long time first. */
export async function refuseLongRow(chunks: AsyncIterable<Uint8Array>, { delimiter }: CsvLayout): Promise<void> {
  const gauge = new RowGauge(Buffer.from(delimiter).at(-1) as number);
  for await (const chunk of chunks) {
    gauge.push(chunk);
    if (gauge.rowBytes > MAX_FEATURE_BYTES) throw new TooLarge(TOO_LONG, gauge.rowLine);
  }
}

class RowGauge {
  /** Of the row that is open. */
  rowBytes = 0;
  rowLine = 1;
  private readonly delimiter: number;
  private line = 1;
  private isQuoted = false;
  /** A quote is plain text, unless it starts a cell or doubles one that has just closed. */
  private mayOpenQuote = true;

  constructor(delimiter: number) {
    this.delimiter = delimiter;
  }

  push(chunk: Uint8Array): void {
    const { delimiter } = this;
    let { isQuoted, mayOpenQuote } = this;
    let rowStart = -this.rowBytes;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === NEWLINE) this.line++;
      if (byte === QUOTE) isQuoted = mayOpenQuote && !isQuoted;
      else if (isQuoted || byte === SPACE) continue;
      else if (byte === NEWLINE || byte === RETURN) {
        mayOpenQuote = true;
        rowStart = at;
        this.rowLine = this.line;
      } else mayOpenQuote = byte === delimiter;
    }
    Object.assign(this, { isQuoted, mayOpenQuote, rowBytes: chunk.length - rowStart });
  }
}
