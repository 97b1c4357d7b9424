import { expect, test } from 'vitest';
import { featuresOf } from '../../../../src/core/source/geojson/features-of.ts';

const geometry = { type: 'Point', coordinates: [1, 2] };
const feature = { type: 'Feature', geometry, properties: null };
const read = (geojson) => [...featuresOf(geojson, 'towns')];

test('a collection, a feature and a bare geometry give the same feature', () => {
  for (const geojson of [{ type: 'FeatureCollection', features: [feature] }, feature, geometry]) {
    expect(read(geojson)).toEqual([feature]);
  }
});

test('a fault names the feature, counting from 1', () => {
  expect(() => read({ type: 'FeatureCollection', features: [feature, 7] })).toThrow('towns, feature 2: found 7');
});

test('a collection without features is refused', () => {
  expect(() => read({ type: 'FeatureCollection' })).toThrow('an array called "features"');
});
