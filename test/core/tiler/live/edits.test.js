import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { layerFeaturesOf } from '../../../../src/core/source/source-of-geojson.ts';
import { LiveTiler } from '../../../../src/core/tiler/live/live-tiler.ts';
import { TileIndex } from '../../../../src/core/tiler/live/tile-index.ts';
import { cells } from '../../../support/coverage.js';
import { box, degrees, HOME, line, path, point, polygon } from '../../../support/shapes.js';

const collection = (features) => ({ type: 'FeatureCollection', features });
const named = (feature, id) => ({ ...feature, id, properties: { code: `c${id}`, value: id } });
/** Two fields whose border bends at 205 150, and a road along it. */
const fields = () =>
  collection(
    [
      polygon(path('100 100, 200 100, 205 150, 200 200, 100 200')),
      polygon(path('200 100, 300 100, 300 200, 200 200, 205 150')),
      line(path('200 100, 205 150, 200 200')),
    ].map(named),
  );
const indexOf = (data = fields(), options = {}) => new TileIndex(data, { maxZoom: 10, ...options });
const homeBytes = (index) => index.getTileBytes(HOME.z, HOME.x, HOME.y);
const tagsOf = (index) => index.getTile(HOME.z, HOME.x, HOME.y).features.map(({ tags }) => tags);
const hasVertex = ({ geometry }, pixel) => JSON.stringify(geometry).includes(JSON.stringify(degrees(pixel)));
const idsOf = (change) => change.features.map(({ feature }) => feature.id);

test('a diff removes, then adds, then updates', () => {
  const index = indexOf();
  index.updateData({
    remove: [0, 2, 99],
    add: [named(point([50, 50]), 0)],
    update: [
      { id: 0, removeProperties: ['code'], addOrUpdateProperties: [{ key: 'new', value: true }] },
      { id: 1, removeAllProperties: true },
    ],
  });
  expect(tagsOf(index)).toEqual([{}, { value: 0, new: true }]);
});

test('a feature that is added under an old id takes its place in the order', () => {
  const index = indexOf();
  index.updateData({ add: [{ ...point([50, 50]), id: 0, properties: { value: 7 } }] });
  expect(tagsOf(index).map(({ value }) => value)).toEqual([7, 1, 2]);
});

test('an index that was emptied, or began empty, takes features', () => {
  for (const index of [indexOf(), indexOf(collection([]))]) {
    index.updateData({ removeAll: true });
    expect(homeBytes(index)).toBeNull();
    index.updateData({ add: fields().features });
    expect(homeBytes(index)).toEqual(homeBytes(indexOf()));
  }
});

test('promoteId names features by a property', () => {
  const index = indexOf(fields(), { promoteId: 'code' });
  index.updateData({ remove: ['c1', 0] });
  expect(tagsOf(index).map(({ code }) => code)).toEqual(['c0', 'c2']);
});

test.for([
  [{ remove: [0], update: [{ id: 7 }] }, 'no feature of layer "data" has the id 7'],
  [{ remove: [0], add: [point([1, 1])] }, 'the id of added feature 1 is missing'],
  [{ remove: [0], update: [{ id: 1, newGeometry: { type: 'Point', coordinates: [0, 99] } }] }, 'update of 1'],
  [{ remove: [0], update: [{ id: 1, properties: {} }] }, 'has "properties"'],
  [{ remove: 0 }, 'must be an array'],
  [null, 'must be an object'],
])('a bad diff changes nothing: %j', ([diff, message]) => {
  const index = indexOf();
  expect(() => index.updateData(diff)).toThrow(message);
  expect(index.getData()).toEqual({ data: fields() });
  expect(homeBytes(index)).toEqual(homeBytes(indexOf()));
});

test('a diff for one of several layers must name it', () => {
  const index = indexOf({ a: fields(), b: fields() });
  expect(() => index.updateData({ remove: [0] })).toThrow('name one of a, b');
  index.updateData({ remove: [0] }, 'b');
  expect(Object.values(index.getData()).map(({ features }) => features.length)).toEqual([3, 2]);
});

test('edits leave the objects that were given as they were', () => {
  const data = fields();
  const index = indexOf(data);
  index.updateData({ update: [{ id: 0, removeProperties: ['code'] }] });
  index.moveVertex(degrees([205, 150]), degrees([220, 150]));
  expect(data).toEqual(fields());
});

test('an edit touches the tiles round it, and not those far off', () => {
  const index = indexOf(collection(cells(30, 30)));
  const { touches } = index.updateData({ remove: [0] });
  const tileAt = (x, y) => [10, 16 * HOME.x + Math.floor(x / 32), 16 * HOME.y + Math.floor(y / 32)];
  expect([touches(...tileAt(368, 106)), touches(...tileAt(600, 350))]).toEqual([true, false]);
});

test('an edit of a large coverage gives the tiles of a fresh index', () => {
  const index = indexOf(collection(cells(60, 60)));
  index.updateData({ add: [named(polygon(box(400, 150, 433, 177)), 9999)], remove: [61] });
  const fresh = indexOf(index.getData());
  for (const x of [12, 13]) {
    for (const y of [4, 5]) {
      const address = [10, 16 * HOME.x + x, 16 * HOME.y + y];
      expect(index.getTileBytes(...address)).toEqual(fresh.getTileBytes(...address));
    }
  }
});

test('a vertex of a border moves in all features that have it', () => {
  const index = indexOf();
  const from = index.nearestVertex(degrees([206, 151]), 5000);
  expect(from).toEqual(degrees([205, 150]));
  const change = index.moveVertex(from, degrees([230, 140]));
  expect(idsOf(change)).toEqual([0, 1, 2]);
  expect(change.features.every(({ feature }) => hasVertex(feature, [230, 140]))).toBe(true);
  expect(index.nearestVertex(from, 5000)).toBeUndefined();
});

test('a neighbour whose edge passes through a vertex follows it', () => {
  const index = indexOf(
    collection(
      [polygon(path('100 100, 200 100, 200 150, 200 200, 100 200')), polygon(box(200, 100, 300, 200))].map(named),
    ),
  );
  const { features } = index.moveVertex(degrees([200, 150]), degrees([210, 150]));
  expect(features.map(({ feature }) => hasVertex(feature, [210, 150]))).toEqual([true, true]);
});

test('a vertex that is added and removed leaves the features as they were', () => {
  const index = indexOf();
  expect(idsOf(index.addVertex(degrees([204, 125]), 5000))).toEqual([0, 1, 2]);
  expect(homeBytes(index)).not.toEqual(homeBytes(indexOf()));
  expect(idsOf(index.removeVertex(degrees([204, 125])))).toEqual([0, 1, 2]);
  expect(index.getData()).toEqual({ data: fields() });
});

test('vertex edits that would tear or collapse something are refused', () => {
  const index = indexOf();
  expect(() => index.removeVertex(degrees([200, 100]))).toThrow('borders meet');
  expect(() => index.moveVertex(degrees([1, 1]), degrees([2, 2]))).toThrow('no feature has a vertex');
  expect(() => index.addVertex(degrees([1, 1]), 10)).toThrow('no edge is within 10 m');
  const triangle = indexOf(polygon(path('0 0, 9 0, 0 9')));
  expect(() => triangle.removeVertex(degrees([9, 0]))).toThrow('too few vertices');
});

test('a cluster tells its zoom, its children and its points', () => {
  const towns = collection(
    [
      [100, 100],
      [101, 100],
      [120, 100],
    ].map((pixel, id) => named(point(pixel), id)),
  );
  const tiler = new LiveTiler(layerFeaturesOf(towns), checkOptions({ cluster: 40, maxZoom: 14 }));
  const { data } = new VectorTile(new PbfReader(tiler.bytes(HOME.z, HOME.x, HOME.y))).layers;
  const { cluster_id: id, point_count: count } = data.feature(0).properties;
  expect([data.length, count]).toEqual([1, 3]);
  expect(tiler.clusterExpansionZoom(id)).toBe(8);
  expect(tiler.clusterChildren(id).map(({ properties }) => properties.point_count ?? properties.code)).toEqual([
    2,
    'c2',
  ]);
  expect(tiler.clusterLeaves(id, 2, 1)).toEqual(towns.features.slice(1));
  expect(() => tiler.clusterLeaves(id + 1000)).toThrow('no cluster has the id');
});
