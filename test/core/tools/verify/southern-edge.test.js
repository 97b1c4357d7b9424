import { expect, test } from 'vitest';
import { WORLD, yToLatitude } from '../../../../src/core/source/mercator.ts';
import { brokenPromises } from '../../../support/promise.js';
import { feature, path } from '../../../support/shapes.js';
import { kindsIn, point, SIDE, tile } from './sketch.js';

const EDGE = 8 * SIDE;
const lastTile = (shapes) => [tile(shapes, { south: 7 })];
const FINE = { fineZoom: 4 };

test.each([8192, 1024])('points at and near the poles keep the promise at extent %i', (extent) => {
  const nearEdge = [0.1, 0.4, 0.6, 1.4].map((steps) => yToLatitude(WORLD * (1 - steps / extent / 8)));
  const points = [-90, 90, ...nearEdge].flatMap((latitude) =>
    [-180, -33.3, 0, 71.7, 180].map((longitude) => feature('Point', [longitude, latitude])),
  );
  const cap = feature('Polygon', [path('-180 -80, 0 -80, 180 -80, 180 -90, 0 -90, -180 -90')]);
  const zooms = [0, 1, 2, 3];
  expect(brokenPromises(points, { zooms, extent })).toEqual([]);
  expect(brokenPromises([cap, ...points], { zooms, extent })).toEqual([]);
});

test('a point on the southern edge may be drawn on it or in the last row, and no farther', () => {
  const source = [point('a', 100.4, EDGE)];
  expect(kindsIn(source, lastTile([point('a', 100, EDGE)]), FINE)).toEqual([]);
  expect(kindsIn(source, lastTile([point('a', 100, EDGE - 1)]), FINE)).toEqual([]);
  expect(kindsIn(source, lastTile([point('a', 100, EDGE - 2)]), FINE).sort()).toEqual(['missing', 'stray']);
  expect(kindsIn(source, lastTile([point('a', 102, EDGE - 1)]), FINE).sort()).toEqual(['missing', 'stray']);
});
