// A CSV file does not say what its cells are. A column is numbers only if all of it is, so that codes stay text.
import { isLongInteger } from '../geojson/odd-numbers.ts';

export type DecimalMark = 'point' | 'comma';
export type ColumnType = 'text' | 'boolean' | DecimalMark;

/** Digits start with no needless zero. An exponent needs a fraction or a sign, as "12E34" is a code. */
const numberPattern = (mark: string, groupMarks: string): RegExp => {
  const whole = String.raw`0|[1-9]\d*|[1-9]\d{0,2}([${groupMarks} '’\u00a0\u202f])\d{3}(?:\1\d{3})*`;
  return new RegExp(String.raw`^-?(?:${whole}|(?=[${mark}]))(?:[${mark}]\d+(?:e[+-]?\d+)?|e[+-]\d+)?$`, 'i');
};
const NUMBER = { point: numberPattern('.', ','), comma: numberPattern(',', '.') };
const NOT_OF_NUMBER = { point: /[^\d.e+-]/gi, comma: /[^\d,e+-]/gi };
const CODE = /^(?=.*\d)[\w+./-]+$/;
const BOOLEAN = /^(true|false)$/i;
/** What programs and statistics offices write for a missing value. */
const MISSING = /^(NA|N\/A|#N\/A|NaN|-?inf|NULL|None|#[A-Z/0]+[!?]|\\N|[-–—:]|\.{1,3}|…)$/i;

export function isMissing(cell: string): boolean {
  return cell === '' || MISSING.test(cell);
}

/** A cell of a column of this type. Null where it is blank. */
export function cellValue(cell: string, type: ColumnType): string | number | boolean | null {
  if (type === 'text') return cell || null;
  if (isMissing(cell)) return null;
  return type === 'boolean' ? cell.toLowerCase() === 'true' : toNumber(cell, type);
}

function toNumber(cell: string, mark: DecimalMark): number {
  return Number(inAscii(cell).replace(NOT_OF_NUMBER[mark], '').replace(',', '.'));
}

/** Typesetters write a true minus, and East Asian keyboards wide digits. */
function inAscii(cell: string): string {
  return /[−\uff0b-\uff19]/.test(cell) ? cell.normalize('NFKC').replace('−', '-') : cell;
}

export interface Cell {
  text: string;
  line: number;
}

/** What all the cells of a column could be. */
export class ColumnSurvey {
  /** The first cell that is a different number with each decimal mark, such as 1.234. */
  twoWays: Cell | undefined;
  /** The first cell that stands for a missing value without being blank. */
  missing: Cell | undefined;
  private readonly fits = { boolean: true, point: true, comma: true };
  private numbers = 0;
  private words = 0;
  private firstWord: Cell | undefined;
  /** Once it holds a code, the column is text for good reason, and the rest need not be looked at. */
  private holdsCode = false;

  add(text: string, line: number): void {
    const { fits } = this;
    if (text === '' || this.holdsCode) return;
    if (MISSING.test(text)) {
      this.missing ??= { text, line };
      return;
    }
    fits.boolean &&= BOOLEAN.test(text);
    const plain = inAscii(text);
    const isExact = !isLongInteger(plain);
    const [asPoint, asComma] = [isExact && NUMBER.point.test(plain), isExact && NUMBER.comma.test(plain)];
    fits.point &&= asPoint;
    fits.comma &&= asComma;
    if (asPoint && asComma && /[.,]/.test(plain)) this.twoWays ??= { text, line };
    if (asPoint || asComma) this.numbers++;
    else if (CODE.test(plain)) this.holdsCode = true;
    else if (this.words++ === 0) this.firstWord = { text, line };
  }

  /** The first cell, such as "secret" or "<5", that keeps a column of mostly numbers as text. */
  get spoiler(): Cell | undefined {
    return !this.holdsCode && this.numbers > this.words ? this.firstWord : undefined;
  }

  /** The types that read every cell, and differently. There are two only if `twoWays` is set. */
  get types(): ColumnType[] {
    if (this.numbers + this.words === 0) return ['text'];
    const types = (['boolean', 'point', 'comma'] as const).filter((type) => this.fits[type]);
    return types.length > 0 ? types : ['text'];
  }
}

const COORDINATE = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?°?$/i;

/** A coordinate, or NaN. A lone point or comma is its decimal mark, unless `mark` says that it groups thousands. */
export function toCoordinate(written: string, mark?: DecimalMark): number {
  const cell = inAscii(written);
  if (mark && NUMBER[mark].test(cell)) return toNumber(cell, mark);
  if (COORDINATE.test(cell)) return toNumber(cell, cell.includes(',') ? 'comma' : 'point');
  const fitting = (['point', 'comma'] as const).find((either) => NUMBER[either].test(cell));
  return fitting ? toNumber(cell, fitting) : Number.NaN;
}
