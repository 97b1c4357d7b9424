import { expect, test } from 'vitest';
import { strokeArc } from '../../../../src/core/source/formats/circular-arc.ts';
import { groupRings } from '../../../../src/core/source/formats/shp-rings.ts';
import { parseWkb } from '../../../../src/core/source/formats/wkb.ts';
import { parseWkt } from '../../../../src/core/source/formats/wkt.ts';

/** Positions from text such as "0 0,1 1". */
const line = (text) => text.split(',').map((pair) => pair.split(' ').map(Number));

test.each([
  ['point zm(1 2 3 NaN)', 'Point', '[1,2]'],
  ['POINTM(-1e-1 +.5 3)', 'Point', '[-0.1,0.5]'],
  ['POINT EMPTY', 'Point', '[]'],
  ['MULTIPOINT (1 2, (3 4), EMPTY)', 'MultiPoint', '[[1,2],[3,4]]'],
  ['MULTIPOLYGON (((0 0,1 0,1 1,0 0)),EMPTY)', 'MultiPolygon', '[[[[0,0],[1,0],[1,1],[0,0]]]]'],
  ['TIN Z (((0 0 1,1 0 1,1 1 1,0 0 1)))', 'MultiPolygon', '[[[[0,0],[1,0],[1,1],[0,0]]]]'],
  ['COMPOUNDCURVE ((0 0,1 1),CIRCULARSTRING (1 1,2 2,3 3))', 'LineString', '[[0,0],[1,1],[2,2],[3,3]]'],
])('%s is a %s', (wkt, type, coordinates) => {
  expect(parseWkt(wkt).geometry).toEqual({ type, coordinates: JSON.parse(coordinates) });
});

test.each(['POINT (1.2.3 4)', 'POINT (1,5 2,5)', 'POINT (1 2) x', 'POINT (1)', 'CIRCLE (1 2)'])(
  '%s is refused',
  (wkt) => {
    expect(() => parseWkt(wkt)).toThrow('the WKT has');
  },
);

test.each([
  ['big-endian', '00000000013ff00000000000004000000000000000'],
  ["with ISO's Z and M", `01b90b0000000000000000f03f0000000000000040${'00'.repeat(16)}`],
  ["with PostGIS's Z", `0101000080000000000000f03f0000000000000040${'00'.repeat(8)}`],
])('a point in WKB %s is read', (_, hex) => {
  expect(parseWkb(Buffer.from(hex, 'hex')).geometry).toEqual({ type: 'Point', coordinates: [1, 2] });
});

test('an arc is drawn on its circle, on the side of its middle, and the same from either end', () => {
  const [a, b, c] = line('5 0,3 -4,0 5');
  const positions = strokeArc(a, b, c);
  expect(positions.length).toBeGreaterThanOrEqual(269);
  for (const [x, y] of positions) expect([Math.hypot(x, y), x > 0 && y > 0]).toEqual([expect.closeTo(5, 9), false]);
  expect(strokeArc(c, b, a).reverse()).toEqual(positions);
});

test('an arc with equal ends is a whole circle', () => {
  expect(strokeArc(...line('1 0,-1 0,1 0'))[89]).toEqual([expect.closeTo(0), expect.closeTo(1)]);
});

const square = (from, to) => line(`${from} ${from},${from} ${to},${to} ${to},${to} ${from},${from} ${from}`);
const hole = (from, to) => square(from, to).reverse();

test('a hole goes to the smallest shell round it, in any order', () => {
  const [land, lake, island, pond] = [square(0, 9), hole(1, 8), square(2, 7), hole(3, 6)];
  expect(groupRings([pond, land, island, lake])).toEqual([
    [land, lake],
    [island, pond],
  ]);
});

test('a hole within the box of a smaller shell, but not within that shell, goes to its own', () => {
  const [land, hook, lake] = [square(2, 9), line('0 0,0 8,1 8,1 1,8 1,8 0,0 0'), hole(3, 4)];
  expect(groupRings([hook, land, lake])).toEqual([[hook], [land, lake]]);
});

test('rings that are all wound the wrong way keep their roles, and a hole in nothing is land', () => {
  expect(groupRings([hole(0, 9), square(1, 2)])).toEqual([[hole(0, 9), square(1, 2)]]);
  expect(groupRings([square(0, 5), hole(6, 7)])).toEqual([[square(0, 5)], [hole(6, 7)]]);
});
