// Sources and hand-made tiles in one set of coordinates: grid steps from the corner of tile 4/8/8, 16 to a pixel.
// A path is x0, y0, x1, y1, …, and a ring does not repeat its first vertex.

import { PbfWriter } from 'pbf';
import { WORLD, xToLongitude, yToLatitude } from '../../../../src/core/source/mercator.ts';
import { reportsOf } from '../../../support/verify.js';

export const ZOOM = 4;
export const SIDE = 8192;
const HOME = 8;

export const polygon = (k, ...paths) => ({ type: 3, paths, properties: k ? { k } : {} });
export const line = (k, ...paths) => ({ type: 2, paths, properties: k ? { k } : {} });
export const point = (k, x, y) => ({ type: 1, paths: [[x, y]], properties: k ? { k } : {} });
/** The shape with more properties, and perhaps an id. */
export const having = (shape, { id, ...more }) => ({ ...shape, id, properties: { ...shape.properties, ...more } });
/** For sources only: each part is a list of rings. */
export const multiPolygon = (k, ...parts) => ({ type: 3, parts, properties: { k } });

export const box = (west, north, east, south) => [west, north, east, north, east, south, west, south];
export const hole = (west, north, east, south) => [west, north, west, south, east, south, east, north];

const pairs = (path) => Array.from({ length: path.length / 2 }, (_, i) => path.slice(2 * i, 2 * i + 2));
const toLattice = (steps) => ((HOME + steps / SIDE) / 2 ** ZOOM) * WORLD;
const toDegrees = (path) => pairs(path).map(([x, y]) => [xToLongitude(toLattice(x)), yToLatitude(toLattice(y))]);
const toRing = (path) => toDegrees([...path, path[0], path[1]]);
const asLayers = (shapes) => (Array.isArray(shapes) ? { shapes } : shapes);

function toGeometry({ type, paths, parts = [paths] }) {
  if (type === 1) return { type: 'MultiPoint', coordinates: paths.flatMap(toDegrees) };
  if (type === 2) return { type: 'MultiLineString', coordinates: paths.map(toDegrees) };
  return { type: 'MultiPolygon', coordinates: parts.map((rings) => rings.map(toRing)) };
}

/** GeoJSON features by layer, from shapes or from shapes by layer. */
export function toGeoJson(shapes) {
  const toFeature = (shape) => ({
    type: 'Feature',
    id: shape.id,
    properties: shape.properties,
    geometry: toGeometry(shape),
  });
  return Object.fromEntries(Object.entries(asLayers(shapes)).map(([name, list]) => [name, list.map(toFeature)]));
}

/** A tile that holds exactly these shapes, right or wrong. It is `east` and `south` tiles from the first. */
export function tile(shapes, { east = 0, south = 0, extent = SIDE } = {}) {
  const toGrid = (path) =>
    pairs(path).map(([x, y]) => [x / SIDE - east, y / SIDE - south].map((v) => Math.round(v * extent)));
  const writer = new PbfWriter();
  for (const [name, list] of Object.entries(asLayers(shapes))) {
    writer.writeMessage(3, () => writeLayer(writer, name, extent, list, toGrid));
  }
  return { x: HOME + east, y: HOME + south, bytes: writer.finish() };
}

function writeLayer(writer, name, extent, shapes, toGrid) {
  writer.writeVarintField(15, 2);
  writer.writeStringField(1, name);
  writer.writeVarintField(5, extent);
  let tagCount = 0;
  for (const { id, type, paths, properties } of shapes) {
    const tags = Object.entries(properties).flatMap(([key, value]) => {
      writer.writeStringField(3, key);
      writer.writeMessage(4, () => writeValue(writer, value));
      return [tagCount, tagCount++];
    });
    writer.writeMessage(2, () => {
      if (id !== undefined) writer.writeVarintField(1, id);
      writer.writePackedVarint(2, tags);
      writer.writeVarintField(3, type);
      writer.writePackedVarint(4, commandsOf(type, paths.map(toGrid)));
    });
  }
}

function writeValue(writer, value) {
  if (typeof value === 'string') writer.writeStringField(1, value);
  else if (typeof value === 'number') writer.writeDoubleField(3, value);
  else writer.writeBooleanField(7, value);
}

function commandsOf(type, paths) {
  let pen = [0, 0];
  const stepTo = (to) => {
    const step = [to[0] - pen[0], to[1] - pen[1]];
    pen = to;
    return step.map((n) => (n << 1) ^ (n >> 31));
  };
  return paths.flatMap(([first, ...rest]) => [
    ...[9, ...stepTo(first)],
    ...(rest.length > 0 ? [8 * rest.length + 2, ...rest.flatMap(stepTo)] : []),
    ...(type === 3 ? [15] : []),
  ]);
}

export function reportOf(source, tiles, options) {
  return reportsOf(toGeoJson(source), () => tiles, { zooms: [ZOOM], ...options })[0];
}

/** The kinds of fault in some tiles. */
export function kindsIn(source, tiles, options) {
  return [...new Set(reportOf(source, tiles, options).faults.map(({ kind }) => kind))];
}

/** The kinds of fault in one tile that holds `drawn`. */
export const kindsOf = (source, drawn, options) => kindsIn(source, [tile(drawn)], options);

/** Whole numbers below a bound, the same for each seed. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
