import { VectorTile } from '@mapbox/vector-tile';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import GeoJSONVT from 'geojson-vt';
import { PbfReader } from 'pbf';
import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { createTiler } from '../../../src/core/tiler/tiler.ts';
import { TileIndex } from '../../../src/index.ts';
import { indexOf, keyed } from '../../support/promise.js';
import { RANDOM_MAPS } from '../../support/random-maps.js';
import { feature, path, seeded } from '../../support/shapes.js';
import { sourceOf, tilesOfRuns } from '../../support/verify.js';

const decode = (bytes) => new VectorTile(new PbfReader(bytes));
const firstFeature = (given) => decode(new TileIndex(given).getTileBytes(0, 0, 0)).layers.data.feature(0);
const town = (extras) => ({ ...feature('Point', [2, 48]), ...extras });

test.for([0, 12_345_678_901, Number.MAX_SAFE_INTEGER])('the id %i survives', (id) => {
  expect(firstFeature(town({ id })).id).toBe(id);
});

test('an id that MVT cannot hold becomes a property, and is still the id of a plain tile', () => {
  expect(firstFeature(town({ id: '00420' })).properties).toEqual({ id: '00420' });
  expect(new TileIndex(town({ id: '00420' })).getTile(0, 0, 0).features[0].id).toBe('00420');
});

test('values survive exactly, nulls are left out, and arrays and objects become JSON', () => {
  const plain = {
    a: 0.1,
    b: 12_345_678_901,
    c: -7,
    d: -(2 ** 53) + 1,
    e: 1e300,
    f: '',
    g: 'Zoë 🗺',
    h: false,
    i: '1',
    j: 1,
  };
  const properties = { ...plain, none: null, list: [1, 'a'], object: { x: null } };
  const expected = { ...plain, list: '[1,"a"]', object: '{"x":null}' };
  expect(firstFeature(town({ properties })).properties).toEqual(expected);
  expect(new TileIndex(town({ properties })).getTile(0, 0, 0).features[0].tags).toEqual(expected);
});

test('a geometry collection gives a feature of each type', () => {
  const geometries = [
    town().geometry,
    { type: 'LineString', coordinates: path('0 0, 9 9') },
    { type: 'Polygon', coordinates: [path('0 0, 9 0, 9 9')] },
  ];
  expect(
    new TileIndex({ type: 'GeometryCollection', geometries }).getTile(0, 0, 0).features.map(({ type }) => type),
  ).toEqual([3, 2, 1]);
});

test("a plain tile goes wherever geojson-vt's does", () => {
  const features = [
    town({ id: 1, properties: { name: 'a' } }),
    feature('LineString', path('10 10, 40 30')),
    feature('Polygon', [path('50 10, 70 10, 70 30, 50 10')]),
  ];
  const data = { type: 'FeatureCollection', features };
  const read = (index) => {
    const layer = decode(fromGeojsonVt({ layer: index.getTile('1', '1', '0') })).layers.layer;
    const features = Array.from({ length: layer.length }, (_, i) => layer.feature(i));
    return features.map((f) => [
      f.id,
      f.type,
      f.properties,
      new Set(
        f
          .loadGeometry()
          .flat()
          .map(({ x, y }) => `${x},${y}`),
      ),
    ]);
  };
  expect(read(new TileIndex(data, { extent: 4096 }))).toEqual(read(new GeoJSONVT(data)));
});

test('a tile that is empty or out of range is null, and x wraps', () => {
  const index = new TileIndex(town(), { maxZoom: 5 });
  expect([
    index.getTile(1, 0, 1),
    index.getTile(6, 32, 22),
    index.getTile(1, 1, 2),
    index.getTileBytes(0.5, 0, 0),
  ]).toEqual([null, null, null, null]);
  expect(index.getTile(1, -1, 0)).toEqual(index.getTile(1, 1, 0));
});

test.for(Object.keys(RANDOM_MAPS))('a tile on demand has the bytes of a built one: %s', (kind) => {
  for (let seed = 0; seed < 5; seed++) {
    const features = RANDOM_MAPS[kind](seeded(seed));
    const index = indexOf(features, { maxZoom: 10 });
    const tiler = createTiler(sourceOf(keyed(features)), checkOptions({ maxZoom: 10 }));
    for (const zoom of [10, 3, 6]) {
      const differs = ({ x, y, bytes }) => Buffer.compare(index.getTileBytes(zoom, x, y), bytes) !== 0;
      expect([...tilesOfRuns(tiler.runs(zoom))].filter(differs)).toEqual([]);
    }
  }
});

test('finer data gets a deeper last zoom', () => {
  const lastZoom = (size) => new TileIndex(feature('Polygon', [path(`0 0, ${size} 0, 0 ${size}`)])).info.maxZoom;
  expect(lastZoom(0.1) - lastZoom(6.4)).toBe(6);
  expect(lastZoom(1e-6)).toBe(16);
});
