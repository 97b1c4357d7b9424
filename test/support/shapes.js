// Tiny shapes, drawn in pixels of one tile so that a test can say where the half pixel and the tile's edges are.
import { WORLD, xToLongitude, yToLatitude } from '../../src/core/source/mercator.ts';

export { seeded } from './seeded.js';

/** The tile whose pixels the shapes are drawn in. Pixel 512 is the edge that it shares with its neighbours. */
export const HOME = { z: 6, x: 33, y: 22 };

export function degrees([x, y]) {
  const unit = WORLD / 2 ** HOME.z;
  return [xToLongitude((HOME.x + x / 512) * unit), yToLatitude((HOME.y + y / 512) * unit)];
}

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});

const closed = (ring) => [...ring, ring[0]].map(degrees);

export const point = (pixel) => feature('Point', degrees(pixel));
export const line = (pixels) => feature('LineString', pixels.map(degrees));
export const polygon = (...rings) => feature('Polygon', rings.map(closed));
export const multiPolygon = (...polygons) =>
  feature(
    'MultiPolygon',
    polygons.map((rings) => rings.map(closed)),
  );

/** Pixels from text such as "0 0, 10 0, 10 10", which the formatter leaves on one line. */
export const path = (text) => text.split(',').map((pair) => pair.trim().split(/\s+/).map(Number));

export const box = (left, top, right, bottom) =>
  path(`${left} ${top}, ${right} ${top}, ${right} ${bottom}, ${left} ${bottom}`);
