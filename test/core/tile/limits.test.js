import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { createTiler } from '../../../src/core/tiler/tiler.ts';
import { areaOf, drawn, holds, keyed, ringArea } from '../../support/promise.js';
import { box, HOME, line, polygon } from '../../support/shapes.js';
import { reportsOf, sourceOf, tilesOfRuns } from '../../support/verify.js';

const holes = Array.from({ length: 2000 }, (_, n) => [15 + (n % 50) * 11, 15 + Math.floor(n / 50) * 11]);
const sieve = polygon(box(10, 10, 600, 470), ...holes.map(([x, y]) => box(x, y, x + 4, y + 4)));
const holesOf = ({ geometry }) => geometry.filter((ring) => ringArea(ring) < 0).length;

function runsOf(features, given) {
  const options = checkOptions({ maxZoom: 14, ...given });
  return [...createTiler(sourceOf(keyed(features)), options).runs(HOME.z)];
}

test('a polygon with more holes than MapLibre draws is reported', () => {
  expect(
    runsOf([sieve])
      .map((run) => run.tooManyHoles)
      .toSorted(),
  ).toEqual([0, holesOf(drawn([sieve])[0])]);
});

test('cut, it has the same area in valid pieces with few enough holes', () => {
  const pieces = drawn([sieve], { cutHoles: true });
  expect(Math.max(...pieces.map(holesOf))).toBeLessThan(500);
  expect(pieces.reduce((sum, piece) => sum + areaOf(piece), 0)).toBe(areaOf(drawn([sieve])[0]));
  expect(holes.filter(([x, y]) => pieces.some((piece) => holds(piece, [x + 2, y + 2])))).toEqual([]);

  const runs = runsOf([sieve], { cutHoles: true });
  expect(runs.map((run) => run.tooManyHoles)).toEqual([0, 0]);
  const [{ faults }] = reportsOf(keyed([sieve]), () => tilesOfRuns(runs), { zooms: [HOME.z], key: 'k' });
  expect(faults.filter(({ kind }) => kind === 'invalid')).toEqual([]);
});

test('a line too long for MapLibre is split, with nothing lost', () => {
  const zigzag = Array.from({ length: 10_000 }, (_, i) => [
    5 + (i % 2) * 2 + Math.floor(i / 250) * 10,
    5 + 2 * Math.abs(((i + 250) % 500) - 250),
  ]);
  const [{ geometry }] = drawn([line(zigzag)]);
  expect(geometry.map((part) => part.length)).toEqual([6553, expect.any(Number)]);
  expect(geometry[1][0]).toEqual(geometry[0].at(-1));
  expect(geometry[1].at(-1)).toEqual(zigzag.at(-1));
});

test('the tiles inside a large polygon come as a few runs of equal bytes', () => {
  const runs = runsOf([polygon(box(-5000, -5000, 5000, 5000))]);
  expect(runs.reduce((sum, { count }) => sum + count, 0)).toBe(400);
  expect(runs.length).toBeLessThan(200);
});
