// A histogram whose bins are the doubles that agree in their leading bits. It drops the fewest bits that leave few enough
// bins, as UDDSketch does (Epicoco et al. 2020), so it is exact for few values and does not depend on how the numbers were
// ordered or divided. A bin stands for its least number, so every quantile is a value that some feature has.

const MOST_BINS = 2048;
const QUANTILE_STEPS = 20;

export interface Histogram {
  droppedBits: number;
  /** By bin, in order. */
  least: Float64Array;
  counts: Float64Array;
  max: number;
}

/** Takes at least one number, all finite, and sorts them in place. */
export function histogramOf(numbers: Float64Array): Histogram {
  return binned(numbers.sort(), undefined, 0, numbers[numbers.length - 1]);
}

export function addHistograms(a: Histogram, b: Histogram): Histogram {
  const least = new Float64Array(a.least.length + b.least.length);
  const counts = new Float64Array(least.length);
  for (let n = 0, i = 0, j = 0; n < least.length; n++) {
    const isFromA = j === b.least.length || a.least[i] <= b.least[j];
    least[n] = isFromA ? a.least[i] : b.least[j];
    counts[n] = isFromA ? a.counts[i++] : b.counts[j++];
  }
  return binned(least, counts, Math.max(a.droppedBits, b.droppedBits), Math.max(a.max, b.max));
}

/** The numbers at 0%, 5% … 100%, by nearest rank. */
export function quantilesOf({ least, counts, max }: Histogram): number[] {
  const total = counts.reduce((sum, count) => sum + count);
  const quantiles: number[] = [];
  for (let bin = 0, passed = counts[0]; quantiles.length < QUANTILE_STEPS; ) {
    if (passed * QUANTILE_STEPS >= quantiles.length * total) quantiles.push(least[bin]);
    else passed += counts[++bin];
  }
  return [...quantiles, max];
}

function binned(sorted: Float64Array, weights: Float64Array | undefined, leastDropped: number, max: number): Histogram {
  const gaps = gapsOf(sorted);
  const gapCounts = new Int32Array(65);
  for (let n = 0; n < gaps.length; n++) gapCounts[gaps[n]]++;
  let [droppedBits, bins] = [-1, gaps.length];
  while (droppedBits < leastDropped || bins > MOST_BINS) bins -= gapCounts[++droppedBits];

  const [least, counts] = [new Float64Array(bins), new Float64Array(bins)];
  for (let n = 0, bin = -1; n < sorted.length; n++) {
    if (gaps[n] > droppedBits) least[++bin] = sorted[n];
    counts[bin] += weights ? weights[n] : 1;
  }
  return { droppedBits, least, counts, max };
}

/** By number: how many of its last bits must be dropped to put it in the bin of the one before. */
function gapsOf(sorted: Float64Array): Uint8Array {
  const words = new Int32Array(sorted.buffer, sorted.byteOffset, 2 * sorted.length);
  const gaps = new Uint8Array(sorted.length).fill(64, 0, 1);
  for (let n = 1; n < gaps.length; n++) {
    const high = words[2 * n + 1] ^ words[2 * n - 1];
    gaps[n] = high !== 0 ? 64 - Math.clz32(high) : 32 - Math.clz32(words[2 * n] ^ words[2 * n - 2]);
  }
  return gaps;
}
