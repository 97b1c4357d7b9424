import { tileToBBOX } from '@mapbox/tilebelt';
import { tileIdToZxy, zxyToTileId } from 'pmtiles';
import { expect, test } from 'vitest';
import { boundsWithin, checkBbox, hasTile, runsWithin, tileRangesOf } from '../../../src/node/archive/bbox.ts';

test('a box is four numbers, or those as text', () => {
  expect(checkBbox('-5, 41.5,9,51')).toEqual([-5, 41.5, 9, 51]);
  expect(checkBbox([170, -20, -170, -10])).toEqual([170, -20, -170, -10]);
});

test.each([
  ['1,2,3', /west, south, east and north in degrees/],
  ['1,,3,4', /west, south, east and north in degrees/],
  [[1, 2, 3, '4'], /west, south, east and north in degrees/],
  ['37,-122,38,-121', /longitude first/],
  ['170,0,190,1', /antimeridian/],
  ['0,5,1,4', /south below the north/],
])('the box %j is refused', (given, message) => {
  expect(() => checkBbox(given)).toThrow(message);
});

test("a tile's own bounds select that tile alone, even at seven decimals", () => {
  const bbox = tileToBBOX([8299, 5636, 14]).map((side) => Number(side.toFixed(7)));
  expect(tileRangesOf(bbox, 14)).toEqual([{ minX: 8299, minY: 5636, maxX: 8299, maxY: 5636 }]);
});

test('a point selects one tile, and the poles select the last rows', () => {
  expect(tileRangesOf([0, 0, 0, 0], 1)).toEqual([{ minX: 1, minY: 1, maxX: 1, maxY: 1 }]);
  expect(tileRangesOf([-180, -90, 180, 90], 2)).toEqual([{ minX: 0, minY: 0, maxX: 3, maxY: 3 }]);
});

test('a box across the antimeridian has a range at each end, until they meet', () => {
  const columnsAt = (zoom, bbox) => tileRangesOf(bbox, zoom).map(({ minX, maxX }) => `${minX}-${maxX}`);
  expect([0, 1, 2].map((zoom) => columnsAt(zoom, [170, 1, -170, 2]))).toEqual([['0-0'], ['0-1'], ['0-0', '3-3']]);
  expect(columnsAt(2, [170, 1, -180, 2])).toEqual(['3-3']);
});

test.each([[[-50, -30, 100, 60]], [[100, -70, -120, 10]]])('a run is cut to just the tiles in %j', (bbox) => {
  const ranges = tileRangesOf(bbox, 4);
  const idsOf = ({ tileId, count }) => Array.from({ length: count }, (_, n) => tileId + n);
  for (let skipped = 0; skipped < 256; skipped += 7) {
    const run = { tileId: zxyToTileId(4, 0, 0) + skipped, count: Math.min(150, 256 - skipped) };
    const inside = idsOf(run).filter((id) => hasTile(ranges, ...tileIdToZxy(id).slice(1)));
    expect([...runsWithin(ranges, run)].flatMap(idsOf)).toEqual(inside);
  }
});

test('bounds are cut to a box, and span the map if both sides of the antimeridian are left', () => {
  expect(boundsWithin([0, 0, 10, 10], [5, -5, 20, 5])).toEqual([5, 0, 10, 5]);
  expect(boundsWithin([0, 0, 10, 10], [11, 0, 20, 5])).toBeUndefined();
  expect(boundsWithin([0, 0, 175, 10], [170, 0, -170, 5])).toEqual([170, 0, 175, 5]);
  expect(boundsWithin([-180, 0, 180, 10], [170, 0, -170, 5])).toEqual([-180, 0, 180, 5]);
});
