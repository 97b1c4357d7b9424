import initGeosJs from 'geos-wasm';
import { geojsonToGeosGeom } from 'geos-wasm/helpers';
import { expect, test } from 'vitest';
import { findFlaw } from '../../../../src/core/tools/verify/checks/valid.ts';
import { box, hole, kindsOf, polygon, seededRandom } from './sketch.js';

const closed = (ring) => [...ring, ring[0], ring[1]];
const flawOf = (...rings) => findFlaw(rings.map(closed))?.message;
const SHELL = box(0, 0, 10, 10);

test('a ring wound the wrong way is invalid in a tile', () => {
  expect(kindsOf([polygon('a', box(100, 100, 500, 500))], [polygon('a', hole(100, 100, 500, 500))])).toEqual([
    'invalid',
  ]);
});

test.each([
  ['has a ring of fewer than three vertices', [0, 0, 5, 5]],
  ['repeats a vertex', [0, 0, 9, 0, 9, 0, 9, 9]],
  ['has two edges that run along each other', [0, 0, 9, 0, 5, 0, 5, 5]],
  ['has two edges that run along each other', SHELL, box(10, 2, 15, 5)],
  ['crosses itself', [0, 0, 9, 0, 0, 5, 2, 5]],
  ['crosses itself', SHELL, [10, 2, 12, 5, 10, 8, 8, 5]],
  ['has a ring that touches itself', [0, 0, 10, 0, 10, 10, 5, 0, 0, 10]],
  ['starts with a ring that is wound as a hole', hole(2, 2, 4, 4), SHELL],
  ['has a hole outside its shell', SHELL, hole(12, 2, 14, 4)],
  ['has a hole inside another', SHELL, hole(1, 1, 9, 9), hole(2, 2, 4, 4)],
  ['has one part inside another', SHELL, box(2, 2, 4, 4)],
  ['has holes that cut it apart', SHELL, [0, 5, 5, 7, 5, 3], [5, 7, 10, 5, 7, 3]],
])('a polygon is invalid that %s', (message, ...rings) => {
  expect(flawOf(...rings)).toBe(message);
});

test('a ring without ClosePath is invalid', () => {
  expect(findFlaw([SHELL]).message).toBe('has a ring that is not closed');
});

test('rings may touch at points, and an island may lie in a hole', () => {
  expect(flawOf(SHELL, [0, 5, 5, 7, 5, 3], box(10, 10, 12, 12))).toBeUndefined();
  expect(flawOf(SHELL, hole(2, 2, 8, 8), [5, 2, 8, 5, 5, 8, 2, 5])).toBeUndefined();
});

test('GEOS agrees on random polygons of a small grid', async () => {
  const geos = await initGeosJs({ noticeHandler() {} });
  const random = seededRandom(1);
  const verdicts = { true: 0, false: 0 };
  for (let round = 0; round < 20_000; round++) {
    const polygons = randomPolygons(random);
    const geometry = geojsonToGeosGeom({ type: 'MultiPolygon', coordinates: polygons }, geos);
    const isValid = geos.GEOSisValid(geometry) === 1;
    geos.GEOSGeom_destroy(geometry);
    const flaw = findFlaw(polygons.flat().map((ring) => ring.flat()));
    if (isValid === Boolean(flaw)) expect.fail(`${JSON.stringify(polygons)}: ${flaw?.message ?? 'no flaw found'}`);
    verdicts[isValid]++;
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(2000);
});

/** Wound as MVT asks and with no repeated vertex, since GEOS minds neither. */
function randomPolygons(random) {
  const ringOf = (sign) => {
    const [left, top, size] = random(4) === 0 ? [0, 0, 7] : [random(5), random(5), 3];
    const ring = Array.from({ length: random(3) === 0 ? 4 + random(2) : 3 }, () => [
      left + random(size),
      top + random(size),
    ]);
    const after = (i) => ring[(i + 1) % ring.length];
    const area = ring.reduce((sum, [x, y], i) => sum + x * after(i)[1] - y * after(i)[0], 0);
    if (area === 0 || ring.some((vertex, i) => `${vertex}` === `${after(i)}`)) return ringOf(sign);
    if (area * sign < 0) ring.reverse();
    return [...ring, ring[0]];
  };
  const frame = [
    [0, 0],
    [6, 0],
    [6, 6],
    [0, 6],
    [0, 0],
  ];
  const first = random(2) === 0 ? [frame, ...Array.from({ length: 1 + random(3) }, () => ringOf(-1))] : [ringOf(1)];
  return random(2) === 0 ? [first] : [first, [ringOf(1), ...(random(5) === 0 ? [ringOf(-1)] : [])]];
}
