// Groups that are large enough for their features to be paired with counterparts.

import { expect, test } from 'vitest';
import { box, line, polygon, reportOf, SIDE, tile } from './sketch.js';

const ODD_ONE = 17;
const crowd = (make) => Array.from({ length: 40 }, (_, n) => make(100 + 100 * n, n === ODD_ONE));
const straight = crowd((y) => line('', [100, y, 900, y]));

function countsIn(source, tiles) {
  const { counts } = reportOf(source, tiles);
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}

test('one line of a crowd may be half a pixel off, and no more', () => {
  const bent = (steps) => [tile(crowd((y, isOdd) => line('', [100, y, 500, isOdd ? y + steps : y, 900, y])))];
  expect(reportOf(straight, bent(8))).toMatchObject({ faults: [], errorPixels: 0.5 });
  expect(countsIn(straight, bent(9))).toEqual({ stray: 2, lost: 1 });
});

test('a line that is absent from a crowd is lost', () => {
  expect(countsIn(straight, [tile(straight.toSpliced(ODD_ONE, 1))])).toEqual({ lost: 1 });
});

test('lines with one box are not held against each other', () => {
  const crosses = crowd((y) => [line('', [100, y, 900, y + 50]), line('', [100, y + 50, 900, y])]).flat();
  expect(reportOf(crosses, [tile(crosses.toReversed())])).toMatchObject({ faults: [], errorPixels: 0 });
});

test('a line does not pass for another that has its box', () => {
  const sloping = (isTurned) =>
    crowd((y, isOdd) => line('', isOdd && isTurned ? [100, y + 50, 900, y] : [100, y, 900, y + 50]));
  expect(countsIn(sloping(false), [tile(sloping(true))])).toEqual({ stray: 1, lost: 1 });
});

test('the farthest point is found on an edge that a crowd crosses', () => {
  const rungs = straight.toSpliced(ODD_ONE, 1);
  expect(reportOf(rungs, [tile([...rungs, line('', [500, 100, 500, 4000])])]).errorPixels).toBeCloseTo(100 / 16, 3);
});

test.each([
  ['line', (west, y, east) => line('', [west, y, east, y]), 2],
  ['polygon', (west, y, east) => polygon('', box(west, y, east, 100 * Math.floor(y / 100) + 50)), 1],
])('a step at a seam is found in one %s of a crowd that all step a little', (_, shape, seam) => {
  const source = crowd((y) => shape(8000, y, 8400));
  const tiles = (step) => [
    tile(crowd((y) => shape(8000, y, SIDE + 64))),
    tile(
      crowd((y, isOdd) => shape(SIDE - 64, y + (isOdd ? step : 1), 8400)),
      { east: 1 },
    ),
  ];
  expect(reportOf(source, tiles(2))).toMatchObject({ faults: [], seamPixels: 0.125 });
  expect(countsIn(source, tiles(3))).toEqual({ seam });
});
