// A CSV file does not say what its cells are. A column is numbers only if all of it is, so that codes stay text.
import { isLongInteger } from '../long-integers.ts';

export type DecimalMark = 'point' | 'comma';
export type ColumnType = 'text' | 'boolean' | DecimalMark;

/** Digits start with no needless zero. An exponent needs a fraction or a sign, as "12E34" is a code. */
const numberPattern = (mark: string, groupMarks: string): RegExp => {
  const whole = String.raw`0|[1-9]\d*|[1-9]\d{0,2}([${groupMarks} '’\u00a0\u202f])\d{3}(?:\1\d{3})*`;
  return new RegExp(String.raw`^[-−]?(?:(?:${whole})?[${mark}]\d+(?:e[+-]?\d+)?|(?:${whole})(?:e[+-]\d+)?)$`, 'i');
};
const NUMBER = { point: numberPattern('.', ','), comma: numberPattern(',', '.') };
const NOT_OF_NUMBER = { point: /[^\d.e+-]/gi, comma: /[^\d,e+-]/gi };
const PLAIN_INTEGER = /^(0|-?[1-9]\d{0,14})$/;
const BOOLEAN = /^(true|false)$/i;
/** What programs and statistics offices write for a missing value. */
const MISSING = /^(NA|N\/A|#N\/A|NaN|NULL|None|\\N|[-–—:]|\.{1,3}|…)$/i;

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
  return Number(cell.replace('−', '-').replace(NOT_OF_NUMBER[mark], '').replace(',', '.'));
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
  private isBlank = true;

  add(text: string, line: number): void {
    const { fits } = this;
    if (text === '' || !(fits.boolean || fits.point || fits.comma)) return;
    if (MISSING.test(text)) {
      this.missing ??= { text, line };
      return;
    }
    this.isBlank = false;
    fits.boolean &&= BOOLEAN.test(text);
    if (PLAIN_INTEGER.test(text)) return;
    const isExact = !isLongInteger(text);
    fits.point &&= isExact && NUMBER.point.test(text);
    fits.comma &&= isExact && NUMBER.comma.test(text);
    if (fits.point && fits.comma && /[.,]/.test(text)) this.twoWays ??= { text, line };
  }

  /** The types that read every cell, and differently. There are two only if `twoWays` is set. */
  get types(): ColumnType[] {
    if (this.isBlank) return ['text'];
    const types = (['boolean', 'point', 'comma'] as const).filter((type) => this.fits[type]);
    return types.length > 0 ? types : ['text'];
  }
}

const COORDINATE = /^[-+−]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?°?$/i;

/** A coordinate, or NaN. A lone point or comma is its decimal mark, unless `mark` says that it groups thousands. */
export function toCoordinate(cell: string, mark?: DecimalMark): number {
  if (mark && NUMBER[mark].test(cell)) return toNumber(cell, mark);
  if (COORDINATE.test(cell)) return toNumber(cell, cell.includes(',') ? 'comma' : 'point');
  const fitting = (['point', 'comma'] as const).find((either) => NUMBER[either].test(cell));
  return fitting ? toNumber(cell, fitting) : Number.NaN;
}
