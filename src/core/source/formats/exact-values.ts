// Values that a file holds and JSON does not, in forms that lose nothing on the way to `TileValues`.

/** Stands for a value that cannot be read. `cause` goes on from "the value of X". */
export class BadValue {
  readonly cause: string;

  constructor(cause: string) {
    this.cause = cause;
  }
}

/** A number with any count of digits: `units` divided by 10 to the power of `scale`. */
export class Decimal {
  private readonly text: string;

  constructor(units: bigint, scale: number) {
    const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
    const point = digits.length - scale;
    const fraction = digits.slice(point).replace(/0+$/, '');
    this.text = `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && '.'}${fraction}`;
  }

  /** Whether the number prints with the same digits. */
  isKeptBy(number: number): boolean {
    const significant = (text: string): string => text.replace(/e.*|[-.]/g, '').replace(/^0+|0+$/g, '');
    return significant(String(number)) === significant(this.text);
  }

  toString(): string {
    return this.text;
  }
}

/** The shortest decimal that gives this 32-bit float, as its writer saw it: 0.1 and not 0.10000000149011612. */
export function fromFloat32(value: number): number {
  // A decimal of six digits or fewer always comes back from a float as it went in.
  for (let digits = 6; digits <= 9; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
  return value;
}

const NANOSECONDS_PER_SECOND = 1_000_000_000n;

/** ISO 8601 without a zone, with three decimals or as many more as it has. */
export function dateTimeOf(nanoseconds: bigint): string | undefined {
  const fraction = ((nanoseconds % NANOSECONDS_PER_SECOND) + NANOSECONDS_PER_SECOND) % NANOSECONDS_PER_SECOND;
  const wholeSeconds = new Date(1000 * Number((nanoseconds - fraction) / NANOSECONDS_PER_SECOND)).toJSON();
  const decimals = String(fraction)
    .padStart(9, '0')
    .replace(/(000){1,2}$/, '');
  return wholeSeconds?.replace(/000Z$/, decimals);
}

/** As in "09:30:00", with decimals only if it has any. */
export function timeOfDayOf(nanoseconds: bigint): string | undefined {
  return dateTimeOf(nanoseconds)?.replace(/^.*T|\.000$/g, '');
}
