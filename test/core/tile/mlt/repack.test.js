import { gzipSync } from 'node:zlib';
import { decodeTile, encodeTile } from '@maplibre/mlt';
import { expect, test } from 'vitest';
import { estimateGzipBits } from '../../../../src/core/tile/mlt/gzip-estimate.ts';
import { repack } from '../../../../src/core/tile/mlt/repack.ts';
import { vertexStreams } from '../../../../src/core/tile/mlt/vertex-streams.ts';
import { LAYOUTS, layoutOf, mosaics } from '../../../support/mosaics.js';
import { seeded } from '../../../support/shapes.js';

const layerOf = (features, options) => encodeTile([{ name: 'a', extent: 8192, features }], options);
const featuresOf = (layer, ...how) => decodeTile(new Uint8Array(layer), ...how)[0].getFeatures();
const polygonOf = (ring) => ({ geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]]] } });
const pointsWith = (count, more) =>
  Array.from({ length: count }, (_, i) => ({ geometry: { type: 'Point', coordinates: [i, 0] }, ...more(i) }));

function expectSame(features, options) {
  const layer = layerOf(features, options);
  const repacked = repack(layer);
  // With ids as numbers, and as BigInt.
  for (const areSafe of [true, false]) {
    expect(featuresOf(repacked, undefined, areSafe)).toEqual(featuresOf(layer, undefined, areSafe));
  }
  return repacked;
}

test.each(LAYOUTS)('the vertices of a mosaic that suits it are stored as "%s", and come back', (layout) => {
  const rings = mosaics(seeded(1))[layout];
  expect(layoutOf(expectSame(rings.map(polygonOf)))).toBe(layout);
});

test('seeded mosaics come back as any mix of geometry types, also beyond the edges of the tile', () => {
  const layouts = new Set();
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const kinds = [
      (ring) => polygonOf(ring).geometry,
      (ring) => ({ type: 'MultiPolygon', coordinates: [ring, ring].map((r) => polygonOf(r).geometry.coordinates) }),
      (ring) => ({ type: 'LineString', coordinates: ring }),
      (ring) => ({ type: 'MultiLineString', coordinates: [ring.slice(0, 2), ring.slice(1)] }),
      (ring) => ({ type: 'MultiPoint', coordinates: ring }),
      (ring) => ({ type: 'Point', coordinates: ring[0] }),
    ];
    for (const rings of Object.values(mosaics(random))) {
      const [mix, shift] = [[pick(kinds), pick(kinds), pick(kinds)], pick([0, -700, 24_000, -(2 ** 20)])];
      const moved = rings.map((ring) => ring.map(([x, y]) => [x + shift, y]));
      layouts.add(layoutOf(expectSame(moved.map((ring) => ({ geometry: pick(mix)(ring) })))));
    }
  }
  expect([...layouts].sort()).toEqual(LAYOUTS.toSorted());
});

test('Morton codes reach to 15 bits, and no further', () => {
  const features = mosaics(seeded(1)).morton.map(polygonOf);
  const reaching = (x) => layoutOf(expectSame([...features, { geometry: { type: 'Point', coordinates: [x, x] } }]));
  expect(reaching(2 ** 15 - 1)).toBe('morton');
  expect(reaching(2 ** 15)).not.toBe('morton');
});

test('long shared borders gzip to a quarter less than their list of steps', () => {
  const rings = mosaics(seeded(1))['first use'];
  const bytesOf = (paths) => gzipSync(Buffer.concat(vertexStreams(Int32Array.from(paths.flat(2))))).length;
  // The same steps, with few vertices in common.
  const apart = rings.map((ring, i) => ring.map(([x, y]) => [x + i, y + 3 * i]));
  expect(bytesOf(rings)).toBeLessThan(0.75 * bytesOf(apart));
});

test.each([0, 2 ** 31 - 2000, 2 ** 40])('ids and numbers that count up from %d gzip to almost nothing', (first) => {
  const bytesOf = (more) => gzipSync(expectSame(pointsWith(1000, more))).length;
  const serial = (i) => ({ id: first + i, properties: { up: first + i, down: i % 100 ? -first - i : null } });
  expect(bytesOf(serial) - bytesOf(() => ({}))).toBeLessThan(300);
});

test('seeded series of ids and numbers come back, up to the limits of their types', () => {
  const firsts = [0n, ...[31n, 32n, 49n, 52n, 53n, 62n].flatMap((bits) => [2n ** bits - 400n, 2n ** bits - 3n])];
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const series = (signs) => {
      const [first, step, gaps] = [pick(firsts), pick([0n, 1n, 3n]), pick([0, 0, 0.3, 0.97])];
      const [before, after] = [pick(signs), pick(signs)];
      const asType = first < 2n ** 52n ? Number : BigInt;
      return (i) => (random() < gaps ? undefined : asType((i < 50 ? before : after) * (first + step * BigInt(i))));
    };
    const [id, a, b] = [series([1n]), series([1n, -1n]), series([1n, -1n])];
    const more = (i) => ({ id: id(i), properties: { a: a(i), text: `${i % 3}`, mixed: i % 2 ? i : 'x', b: b(i) } });
    const options = {
      propertyTypes: { mixed: pick(['map', 'string']) },
      stringEncodings: pick(['plain', 'dictionary']),
    };
    expectSame(pointsWith(pick([1, 3, 4, 100]), more), options);
  }
});

test('the estimate is within a tenth of gzip, for noise, for few symbols and for what repeats', () => {
  const random = seeded(1);
  const noise = (length, symbols) => Uint8Array.from({ length }, () => random() * symbols);
  const phrase = noise(5000, 256);
  for (const bytes of [noise(50_000, 256), noise(50_000, 40), Buffer.concat([phrase, phrase, phrase])]) {
    expect(Math.abs(estimateGzipBits(bytes) / 8 / gzipSync(bytes).length - 1)).toBeLessThan(0.1);
  }
  expect(estimateGzipBits(new Uint8Array(0))).toBe(0);
});
