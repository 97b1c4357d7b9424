// Tiles are sent compressed, and the shorter of two encodings often gzips to more. The real gzip cannot choose between
// them: a browser has none to call, and its bytes differ between versions of Node, which a tile's must not.

// As in deflate, RFC 1951, and its usual implementation.
const WINDOW_BYTES = 32_768;
const [SHORTEST_MATCH, LONGEST_MATCH] = [4, 258];
const BLOCK_SYMBOLS = 16_384;
const MOST_HASH_BITS = 15;

const LITERALS = 256;
/** About what a distance takes besides its binary digits, and a symbol in its block's table of codes. */
const [DISTANCE_BITS, TABLE_BITS] = [2, 4];

/**
 * About how many bits gzip makes of some bytes, in one pass. Four bytes that were seen before start a match, and the
 * literals and the matches' lengths cost their entropy. Every engine gives the same number.
 */
export function estimateGzipBits(bytes: Uint8Array): number {
  const hashBits = Math.min(MOST_HASH_BITS, 33 - Math.clz32(bytes.length));
  const lastSeen = new Int32Array(1 << hashBits).fill(-WINDOW_BYTES);
  const counts = new Int32Array(LITERALS + LONGEST_MATCH + 1);
  let [bits, symbols, matchEnd] = [0, 0, 0];
  for (let i = 0; i < bytes.length; i++) {
    let earlier = -WINDOW_BYTES;
    if (i + SHORTEST_MATCH <= bytes.length) {
      const word = bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24);
      const hash = Math.imul(word, 0x9e3779b1) >>> (32 - hashBits);
      earlier = lastSeen[hash];
      lastSeen[hash] = i;
    }
    if (i < matchEnd) continue;

    const longest = i - earlier < WINDOW_BYTES ? Math.min(LONGEST_MATCH, bytes.length - i) : 0;
    let length = 0;
    while (length < longest && bytes[earlier + length] === bytes[i + length]) length++;
    if (length < SHORTEST_MATCH) counts[bytes[i]]++;
    else {
      counts[LITERALS + length]++;
      bits += DISTANCE_BITS + 32 - Math.clz32(i - earlier);
      matchEnd = i + length;
    }
    if (++symbols === BLOCK_SYMBOLS) {
      bits += blockBits(counts, symbols);
      counts.fill(0);
      symbols = 0;
    }
  }
  return bits + blockBits(counts, symbols);
}

/** The choice that is likely to gzip to the fewest bytes. Of equal ones it is the first. */
export function smallestOf<T>(choices: T[], bytesOf: (choice: T) => Uint8Array): T {
  const bits = choices.map((choice) => estimateGzipBits(bytesOf(choice)));
  return choices[bits.indexOf(Math.min(...bits))];
}

function blockBits(counts: Int32Array, symbols: number): number {
  let bits = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    const count = counts[symbol];
    // No code is shorter than a bit.
    if (count > 0) bits += TABLE_BITS + count * Math.max(1, log2(symbols) - log2(count));
  }
  return bits;
}

/** Within 0.01, by a parabola between powers of two. Engines differ in the last bit of `Math.log2`. */
function log2(whole: number): number {
  const exponent = 31 - Math.clz32(whole);
  const fraction = whole / (1 << exponent) - 1;
  return exponent + fraction + 0.3466 * fraction * (1 - fraction);
}
