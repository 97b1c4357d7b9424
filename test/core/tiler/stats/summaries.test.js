import { expect, test } from 'vitest';
import { AttributesBuilder } from '../../../../src/core/source/attributes.ts';
import { histogramOf, quantilesOf } from '../../../../src/core/tiler/stats/histogram.ts';
import { addLayerSummaries, layerSummariser } from '../../../../src/core/tiler/stats/layer-summary.ts';
import { seeded } from '../../../support/seeded.js';

function summaryOf(rows) {
  const builder = new AttributesBuilder();
  for (const row of rows) builder.add(undefined, row);
  const featureType = new Int32Array(rows.length).fill(1);
  return layerSummariser({ attributes: builder.finish(), featureType })(Int32Array.from(rows.keys()));
}

test('the quantiles of few numbers are exact', () => {
  const numbers = Float64Array.from({ length: 100 }, (_, n) => 50 - n);
  expect(quantilesOf(histogramOf(numbers))).toEqual([-49, ...Array.from({ length: 20 }, (_, n) => 5 * n - 45)]);
  expect(quantilesOf(histogramOf(Float64Array.of(7)))).toEqual(Array(21).fill(7));
});

test.each([
  ['even', (share) => share],
  ['signed', (share) => share - 0.5],
  ['skewed', (share) => Math.round(Math.exp(15 * share ** 2))],
  ['close together, but for a few', (share) => (share < 0.001 ? 0 : 1.7e12 + Math.round(share * 1e6))],
])('the quantiles of many numbers that are %s are values of theirs, and near in rank', (_, shape) => {
  const random = seeded(1);
  const sorted = Float64Array.from({ length: 50_000 }, () => shape(random())).sort();
  const histogram = histogramOf(sorted.slice());
  expect(histogram.least.length).toBeLessThanOrEqual(2048);
  quantilesOf(histogram).forEach((value, n) => {
    expect(sorted).toContain(value);
    expect(sorted.indexOf(value) / sorted.length).toBeLessThanOrEqual(n / 20);
    expect(sorted.lastIndexOf(value) / sorted.length).toBeGreaterThan(n / 20 - 0.005);
  });
});

test.each([2, 7, 40])('the summaries of %i parts, added in any order, are that of the whole', (count) => {
  const random = seeded(count);
  const rows = Array.from({ length: 6000 }, (_, n) => ({
    real: Math.exp(20 * random()) - 3,
    name: `place ${n}`,
    justCounted: n % 1000,
    justTooMany: `${n % 1001}`,
    long: `${n % 3}`.repeat(300),
    mixed: [true, 1, '1', Number.NaN, null][n % 5],
  }));
  const parts = Array.from({ length: count }, () => []);
  for (const row of rows) parts[Math.floor(random() ** 2 * count)].push(row);
  const whole = summaryOf(rows);
  expect(parts.map(summaryOf).reduce(addLayerSummaries)).toEqual(whole);
  expect(parts.map(summaryOf).reduceRight(addLayerSummaries)).toEqual(whole);
  const sizes = Object.fromEntries(whole.columns.map(({ name, entries }) => [name, entries.length]));
  expect(sizes).toEqual({ real: 100, name: 100, justCounted: 1000, justTooMany: 100, long: 3, mixed: 4 });
});
