import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import { expect, test } from 'vitest';
import { latitudeToY, WORLD } from '../../src/core/source/mercator.ts';
import { brokenPromises, holds, indexOf } from '../support/promise.js';

const require = createRequire(import.meta.url);
const read = (file, name) => feature(require(file), require(file).objects[name]).features;

test('US counties and states keep the promise together', () => {
  const [counties, states] = ['counties', 'states'].map((name) => read('us-atlas/counties-10m.json', name));
  expect(brokenPromises({ counties, states }, { zooms: [0, 3, 6] })).toEqual([]);
});

const countries = read('world-atlas/countries-10m.json', 'countries');

test('the countries of the world keep the promise', () => {
  expect(brokenPromises({ countries }, { zooms: [1], maxZoom: 8 })).toEqual([]);
});

test('Russia, Fiji and Antarctica are where they belong, and nowhere else', () => {
  const index = indexOf(countries.filter(({ properties }) => /^(Russia|Fiji|Antarctica)$/.test(properties.name)));
  const countryAt = (longitude, latitude) => {
    const place = [longitude / 360 + 0.5, latitudeToY(latitude) / WORLD].map((share) => share * 2 ** 5);
    const features = index.getTile(5, ...place.map(Math.floor))?.features ?? [];
    return features.find((country) =>
      holds(
        country,
        place.map((at) => (at % 1) * 8192),
      ),
    )?.tags.name;
  };
  expect([countryAt(179, 67), countryAt(-179, 67), countryAt(-100, 67)]).toEqual(['Russia', 'Russia', undefined]);
  expect([countryAt(178, -17.8), countryAt(-179.95, -16.85), countryAt(0, -16.85)]).toEqual([
    'Fiji',
    'Fiji',
    undefined,
  ]);
  expect([countryAt(0, -80), countryAt(179.9, -85), countryAt(0, -60)]).toEqual([
    'Antarctica',
    'Antarctica',
    undefined,
  ]);
});
