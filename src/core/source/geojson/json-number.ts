const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const SMALL_E = 0x65;
const LOWER_CASE_BIT = 0x20;

/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));
/** A whole number below this takes another digit and stays exact. */
const ROOM_FOR_A_DIGIT = 9e14;
/** So many digits fit in 32 bits, and a whole number below the second has room for them all. */
const INT_DIGITS = 9;
const ROOM_FOR_INT_DIGITS = 9e5;
const DOUBT = 2 ** -40;

const ascii = new TextDecoder();

/**
 * Reads the JSON number at `bytes[start]` into `into[index]`, as the very double that JSON.parse gives. Returns where
 * it ends, or −1 if there is none. Some other byte must follow it.
 *
 * The quotient of two exact doubles is rounded rightly (Clinger 1990), which settles numbers of up to 15 digits.
 */
export function readNumber(bytes: Uint8Array, start: number, into: Float64Array, index: number): number {
  const isNegative = bytes[start] === MINUS;
  const firstDigit = isNegative ? start + 1 : start;
  let at = firstDigit;
  let digits = 0;
  for (; isDigit(bytes[at]); at++) digits = 10 * digits + (bytes[at] - ZERO);
  if (at === firstDigit || (bytes[firstDigit] === ZERO && at > firstDigit + 1)) return -1;

  let decimals = 0;
  if (bytes[at] === DOT) {
    const firstDecimal = ++at;
    let fraction = 0;
    // Most coordinates end within these decimals, and a processor multiplies whole numbers sooner than doubles.
    for (const end = digits < ROOM_FOR_INT_DIGITS ? at + INT_DIGITS : at; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      fraction = (Math.imul(10, fraction) + digit) | 0;
    }
    digits = digits * POWERS_OF_TEN[at - firstDecimal] + fraction;
    for (; isDigit(bytes[at]) && digits < ROOM_FOR_A_DIGIT; at++) digits = 10 * digits + (bytes[at] - ZERO);
    decimals = at - firstDecimal;
    if (!isDigit(bytes[firstDecimal])) return -1;
  }
  const lastExact = at;
  let rest = 0;
  for (; isDigit(bytes[at]); at++) rest = 10 * rest + (bytes[at] - ZERO);

  const isPlain = decimals + at - lastExact < POWERS_OF_TEN.length && digits <= Number.MAX_SAFE_INTEGER;
  if (!isPlain || (bytes[at] | LOWER_CASE_BIT) === SMALL_E) return readAsText(bytes, start, at, into, index);
  const scale = POWERS_OF_TEN[decimals];
  let value = digits / scale;
  if (at > lastExact) {
    const correction = (remainderOf(digits, value, scale) + rest / POWERS_OF_TEN[at - lastExact]) / scale;
    const doubt = (Math.abs(correction) + 1 / scale) * DOUBT;
    if (value + (correction - doubt) !== value + (correction + doubt)) return readAsText(bytes, start, at, into, index);
    value += correction;
  }
  into[index] = isNegative ? -value : value;
  return at;
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Leaves the arithmetic to the engine. The number's exponent, if it has one, starts at `digitsEnd`. */
function readAsText(bytes: Uint8Array, start: number, digitsEnd: number, into: Float64Array, index: number): number {
  let end = digitsEnd;
  if ((bytes[end] | LOWER_CASE_BIT) === SMALL_E) {
    end += bytes[end + 1] === PLUS || bytes[end + 1] === MINUS ? 2 : 1;
    if (!isDigit(bytes[end])) return -1;
    while (isDigit(bytes[end])) end++;
  }
  into[index] = Number(ascii.decode(bytes.subarray(start, end)));
  return end;
}

/** dividend − quotient × divisor, exactly, from factors split into halves whose products are exact (Dekker 1971). */
function remainderOf(dividend: number, quotient: number, divisor: number): number {
  const a = upperHalf(quotient);
  const b = upperHalf(divisor);
  const product = quotient * divisor;
  const lost = a * b - product + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  return dividend - product - lost;
}

function upperHalf(value: number): number {
  const raised = value * (2 ** 27 + 1);
  return raised - (raised - value);
}
