import { expect, test } from 'vitest';
import { box, kindsIn, kindsOf, line, point, polygon, tile } from './sketch.js';

const [WEST, EAST] = [box(100, 100, 500, 500), box(500, 100, 900, 500)];
const named = [polygon('west', WEST), polygon('east', EAST)];
const bare = [polygon('', WEST), polygon('', EAST)];
const withIds = (...ids) => bare.map((shape, i) => ({ ...shape, id: ids[i] }));

test('features are told apart by their properties, or by their ids', () => {
  expect(kindsOf(named, [polygon('east', WEST), polygon('west', EAST)])).toContain('stray');
  expect(kindsOf(withIds(0, 1), withIds(0, 1))).toEqual([]);
  expect(kindsOf(withIds(0, 1), withIds(1, 0))).toContain('stray');
});

test('ids and properties that only one side has are passed over', () => {
  expect(kindsOf(bare, withIds(7, 8))).toEqual([]);
  expect(kindsOf(withIds(7, 8), bare)).toEqual([]);
  expect(kindsOf(named, bare)).toEqual([]);
});

test('a key matches features whose other properties have changed', () => {
  const noted = (note) => named.map((shape) => ({ ...shape, properties: { ...shape.properties, note } }));
  expect(kindsOf(noted('old'), noted('new'))).toContain('unknown');
  expect(kindsOf(noted('old'), noted('new'), { key: 'k' })).toEqual([]);
});

test('one key may serve several features, types and layers', () => {
  const layers = {
    a: [polygon('k', WEST), polygon('k', EAST), line('k', [50, 50, 50, 900])],
    b: [point('k', 300, 300)],
  };
  expect(kindsOf(layers, layers, { key: 'k' })).toEqual([]);
});

test('features that look alike may not be merged, nor one of them dropped', () => {
  expect(kindsOf(bare, bare)).toEqual([]);
  expect(kindsOf(bare, [polygon('', box(100, 100, 900, 500))])).toEqual(['lost']);
  expect(kindsOf(bare, [bare[0]])).toEqual(['lost', 'torn']);
});

test('layers may have other names, or be split or joined', () => {
  expect(kindsOf({ a: [named[0]], b: [named[1]] }, { all: named })).toEqual([]);
  expect(kindsOf({ all: named }, { a: [named[0]], b: [named[1]] })).toEqual([]);
});

test('a layer of the same name must hold its own features', () => {
  expect(kindsOf({ a: [bare[0]], b: [bare[1]] }, { a: [bare[1]], b: [bare[0]] })).toContain('stray');
});

test.each([1000, 4096, 16_384])('a tile may have an extent of %i', (extent) => {
  expect(kindsIn(named, [tile(named, { extent })])).toEqual([]);
});
