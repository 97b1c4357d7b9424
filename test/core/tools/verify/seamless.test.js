import { expect, test } from 'vitest';
import { box, kindsIn, line, polygon, reportOf, SIDE, tile } from './sketch.js';

const WEST = SIDE - 64;
const EAST = SIDE + 64;

test('an outline may step by an eighth of a pixel between tiles, and no more', () => {
  const source = [polygon('a', box(8000, 100, 8400, 500))];
  const tiles = (step) => [
    tile([polygon('a', box(8000, 100, EAST, 500))]),
    tile([polygon('a', box(WEST, 100 + step, 8400, 500))], { east: 1 }),
  ];
  expect(reportOf(source, tiles(2))).toMatchObject({ faults: [], seamPixels: 0.125 });
  expect(kindsIn(source, tiles(3))).toEqual(['seam']);
});

test('so may a line, into the tile to the south', () => {
  const tiles = (step) => [
    tile([line('a', [100, 8000, 100, EAST])]),
    tile([line('a', [100 + step, WEST, 100 + step, 8400])], { south: 1 }),
  ];
  expect(kindsIn([line('a', [100, 8000, 100, 8400])], tiles(2))).toEqual([]);
  expect(kindsIn([line('a', [100, 8000, 100, 8400])], tiles(3))).toEqual(['seam']);
});

test('a shallow crossing does not magnify a step', () => {
  const wedge = (shift) => [polygon('a', [SIDE - 10 + shift, 100, 8250, 100, 8250, 2100, SIDE + 10 + shift, 2100])];
  expect(kindsIn(wedge(0), [tile(wedge(0)), tile(wedge(1), { east: 1 })])).toEqual([]);
});

test('a true border may lie along the seam', () => {
  const source = [polygon('a', box(8000, 100, SIDE, 500))];
  expect(kindsIn(source, [tile(source)])).toEqual([]);
});

test.each([0, 64])('a tile may not be absent from the middle of a polygon, with a buffer of %i', (buffer) => {
  const [least, most] = [-4000, SIDE + 4000];
  const around = [-1, 0, 1].flatMap((east) => [-1, 0, 1].map((south) => ({ east, south })));
  const from = (n) => Math.max(least, n * SIDE - buffer);
  const to = (n) => Math.min(most, (n + 1) * SIDE + buffer);
  const tiles = around.map((at) =>
    tile([polygon('a', box(from(at.east), from(at.south), to(at.east), to(at.south)))], at),
  );
  const source = [polygon('a', box(least, least, most, most))];
  expect(kindsIn(source, tiles)).toEqual([]);
  expect(reportOf(source, tiles.toSpliced(4, 1)).counts.seam).toBe(4);
});
