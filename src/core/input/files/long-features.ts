// Finds a feature past the limit in a text file without holding it, which a parser would do for a long time first.
import { DovetileError } from '../../base/errors.ts';
import { TooLarge } from '../../source/formats/raw-layer.ts';
import { FEATURE_LIMIT, MAX_FEATURE_BYTES } from '../../source/geojson/limits.ts';

const [QUOTE, NEWLINE, RETURN, SPACE, CLOSE_BRACE] = new TextEncoder().encode('"\n\r }');

export const LONG_ROW = `the row is over ${FEATURE_LIMIT}; close its quotes, or split its feature`;

/** Every GeoJSON feature ends in a brace, and its coordinates have none. */
export function refuseLongObject(chunks: Iterable<Uint8Array>, name: string): void {
  let [readBytes, lastBrace] = [0, 0];
  for (const chunk of chunks) {
    const brace = chunk.lastIndexOf(CLOSE_BRACE);
    if (brace >= 0) lastBrace = readBytes + brace;
    readBytes += chunk.length;
    if (readBytes - lastBrace <= MAX_FEATURE_BYTES) continue;
    const cause = `the object that goes on from here is over ${FEATURE_LIMIT}; close its braces, or split it`;
    throw new DovetileError('INPUT_MALFORMED', `${name}, byte ${lastBrace.toLocaleString('en-US')}: ${cause}`);
  }
}

export async function refuseLongRow(chunks: AsyncIterable<Uint8Array>, delimiter: string): Promise<void> {
  const gauge = new RowGauge(new TextEncoder().encode(delimiter).at(-1) as number);
  for await (const chunk of chunks) {
    gauge.push(chunk);
    if (gauge.rowBytes > MAX_FEATURE_BYTES) throw new TooLarge(LONG_ROW, gauge.rowLine);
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
    let rowStart = -this.rowBytes;
    // Within a long feature, most chunks have nothing that could end it.
    const isPlain = [QUOTE, NEWLINE, RETURN].every((byte) => !chunk.includes(byte));
    for (let at = isPlain ? Math.max(0, chunk.length - 1) : 0; at < chunk.length; at++) {
      if (!this.endsRow(chunk[at])) continue;
      rowStart = at;
      this.rowLine = this.line;
    }
    this.rowBytes = chunk.length - rowStart;
  }

  private endsRow(byte: number): boolean {
    if (byte === NEWLINE) this.line++;
    if (byte === QUOTE) this.isQuoted = this.mayOpenQuote && !this.isQuoted;
    if (byte === QUOTE || byte === SPACE || this.isQuoted) return false;
    const isBreak = byte === NEWLINE || byte === RETURN;
    this.mayOpenQuote = isBreak || byte === this.delimiter;
    return isBreak;
  }
}
