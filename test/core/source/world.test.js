import { expect, test } from 'vitest';
import { latitudeToY, metresPerUnit, WORLD, yToLatitude } from '../../../src/core/source/mercator.ts';
import { areaOf, brokenPromises, holds, indexOf } from '../../support/promise.js';
import { feature, path } from '../../support/shapes.js';

const polygon = (...rings) => feature('Polygon', rings.map(path));
const world = (features) => indexOf(features).getTile(0, 0, 0).features;
const place = (longitude, latitude) => [(longitude / 360 + 0.5) * 8192, (latitudeToY(latitude) / WORLD) * 8192];
const fills = (shape, ...places) => places.map((degrees) => holds(world([shape])[0], place(...degrees)));

test('the series give the projection that Math gives, and its scale', () => {
  for (let latitude = -85; latitude <= 85; latitude += 0.37) {
    const radians = (latitude * Math.PI) / 180;
    const y = latitudeToY(latitude);
    expect(Math.abs(y - (0.5 - Math.asinh(Math.tan(radians)) / 2 / Math.PI) * WORLD)).toBeLessThan(0.6);
    expect(yToLatitude(y)).toBeCloseTo(latitude, 9);
    expect(metresPerUnit(y) / metresPerUnit(WORLD / 2)).toBeCloseTo(Math.cos(radians), 9);
  }
});

test.for([
  ['jumps from 170 to -170', '170 0, -170 0, -170 20, 170 20'],
  ['runs past 180', '170 0, 190 0, 190 20, 170 20'],
  ['runs past -180', '-190 0, -170 0, -170 20, -190 20'],
  ['steps from 180 to -180', '170 0, 180 0, -180 0, -170 0, -170 20, -180 20, 180 20, 170 20'],
])('a ring that %s is drawn at both ends of the map', ([, ring]) => {
  expect(fills(polygon(ring), [175, 10], [-175, 10], [0, 10])).toEqual([true, true, false]);
  expect(brokenPromises([polygon(ring)], { zooms: [0, 1, 2, 3] })).toEqual([]);
});

test('a ring beside the antimeridian may write it as 180 or -180 at will', () => {
  const island = polygon('170 0, 180 0, 180 5, -180 10, 180 15, 180 20, 170 20');
  expect(fills(island, [175, 10], [-175, 10], [0, 10], [0, 60])).toEqual([true, false, false, false]);
});

test('two halves that were cut at the antimeridian are one in the buffer', () => {
  const halves = [[path('170 0, 180 0, 180 20, 170 20')], [path('-180 0, -170 0, -170 20, -180 20, -180 7')]];
  const [{ geometry }] = indexOf([feature('MultiPolygon', halves)]).getTile(3, 7, 3).features;
  expect(geometry).toHaveLength(1);
  expect(Math.max(...geometry[0].map(([x]) => x))).toBe(8192 + 128);
});

test.for([
  ['the whole world', '-180 -90, 180 -90, 180 90, -180 90'],
  ['the whole world, from 0 to 360', '0 -90, 360 -90, 360 90, 0 90'],
])('a box round %s fills every tile and its buffer', ([, ring]) => {
  const index = indexOf([polygon(ring)]);
  for (const [x, y] of path('0 0, 3 3, 2 1'))
    expect(areaOf(index.getTile(2, x, y).features[0])).toBe((8192 + 256) ** 2);
});

test('a band from -180 to 180 keeps its straight side', () => {
  expect(fills(polygon('-180 0, -60 10, 60 0, 180 10, 180 40, -180 40'), [0, 20], [0, 60], [0, -20])).toEqual([
    true,
    false,
    false,
  ]);
});

test.for([1, -1])('a ring round a pole holds that pole (hemisphere %i)', (sign) => {
  const cap = polygon([10, 100, -170, -80].map((longitude) => `${longitude} ${70 * sign}`).join());
  expect(fills(cap, [0, 80 * sign], [179, 80 * sign], [0, 60 * sign], [0, -80 * sign])).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('two rings round one pole make a band, in either order', () => {
  const [wide, narrow] = [-60, -80].map((latitude) =>
    [0, 120, -120].map((longitude) => `${longitude} ${latitude}`).join(),
  );
  for (const band of [polygon(wide, narrow), polygon(narrow, wide)]) {
    expect(fills(band, [5, -70], [5, -84], [5, 0])).toEqual([true, false, false]);
  }
});

test('a line across the antimeridian takes the short way', () => {
  const [{ geometry }] = world([feature('LineString', path('170 0, -170 10'))]);
  expect(geometry.map((part) => Math.abs(part.at(-1)[0] - part[0][0]) < 400)).toEqual([true, true]);
});

test('a point at 180 is in the first column, and in the buffer of the last', () => {
  expect(world([feature('Point', [180, 0])])[0].geometry).toEqual(path('0 4096, 8192 4096'));
});

test('what lies beyond Mercator is counted, and a point there is kept at the edge', () => {
  const index = indexOf([feature('Point', [0, -90]), polygon('0 87, 10 87, 10 89'), polygon('0 0, 1 0, 2 0')]);
  expect(index.getTile(0, 0, 0).features.map(({ geometry }) => geometry)).toEqual([[[4096, 8191]]]);
  expect(index.info.notices).toMatchObject({ movedToEdge: 1, beyondMercator: 1, withoutSize: 1 });
});

test.for([
  [undefined, [false, true], 1],
  ['short-way', [false, true], 0],
  ['as-written', [true, false], 0],
])('a box from -170 to 170 is read by the choice %s, and counted if there is none', ([longEdges, filled, count]) => {
  const index = indexOf([polygon('-170 -50, 170 -50, 170 50, -170 50')], { longEdges });
  const [box] = index.getTile(0, 0, 0).features;
  expect([holds(box, place(0, 0)), holds(box, place(175, 0))]).toEqual(filled);
  expect(index.info.notices.takenShortWay).toBe(count);
});

test('a detailed border that steps across the antimeridian leaves no doubt', () => {
  const island = polygon('179 0, 179.9 0, -179.9 0, -179 1, -179.9 2, 179.9 2');
  expect(indexOf([island]).info.notices.takenShortWay).toBe(0);
});
