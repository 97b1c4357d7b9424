// Tiny shapes, drawn in pixels of one tile so that a test can say where the half pixel and the tile's edges are.
import { WORLD, xToLongitude, yToLatitude } from '../../src/project/mercator.ts';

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

/** Numbers from 0 to 1 that depend on the seed alone (a Weyl sequence through an integer hash). */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x632be5ab);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((again ^ (again >>> 16)) >>> 0) / 2 ** 32;
  };
}
