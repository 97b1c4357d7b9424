import { zxyToTileId } from 'pmtiles';
import { expect, test } from 'vitest';
import { hasTile } from '../../../../src/node/archive/bbox.ts';
import { runsInOrder } from '../../../../src/node/archive/read/id-order.ts';
import { seeded } from '../../../support/seeded.js';

const RANGES = [
  { minX: 0, minY: 3, maxX: 4, maxY: 20 },
  { minX: 29, minY: 3, maxX: 31, maxY: 20 },
];

test.each([
  [1, undefined],
  [7, RANGES],
  [1000, RANGES],
])('tiles come once each and in order of id, when %i are sorted at a time', async (mostSorted, ranges) => {
  const random = seeded(5);
  const places = Array.from({ length: 400 }, () => [0, 1].map(() => Math.floor(32 * random())));
  let mostTaken = 0;
  const grid = {
    list(range, visit) {
      const taken = places.filter(([x, y]) => hasTile([range], x, y));
      const stop = taken.findIndex(([x, y]) => !visit(x, y));
      if (range.minX < range.maxX) mostTaken = Math.max(mostTaken, stop < 0 ? taken.length : stop);
    },
    tileAt: (x, y) => ({ bytes: [x, y] }),
  };
  const runs = [];
  for await (const run of runsInOrder(5, ranges, grid, mostSorted)) runs.push(run);
  const ids = places.filter(([x, y]) => !ranges || hasTile(ranges, x, y)).map(([x, y]) => zxyToTileId(5, x, y));
  expect(runs.map(({ tileId }) => tileId)).toEqual([...new Set(ids)].sort((a, b) => a - b));
  expect(runs.every(({ tileId, bytes }) => zxyToTileId(5, ...bytes) === tileId)).toBe(true);
  expect(mostTaken).toBeLessThanOrEqual(mostSorted);
});
