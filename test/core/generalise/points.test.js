import { expect, test } from 'vitest';
import { gatherPoints } from '../../../src/core/generalise/choose/gather-points.ts';
import { pixelAt } from '../../../src/core/source/mercator.ts';
import { TileIndex } from '../../../src/core/tiler/live/tile-index.ts';
import { drawn, indexOf } from '../../support/promise.js';
import { feature, HOME, point, seeded } from '../../support/shapes.js';
import { featuresAt, having } from './maps.js';

function towns(count, seed = 1) {
  const random = seeded(seed);
  const coordinate = () => 60 + 390 * random() ** 2;
  return Array.from({ length: count }, (_, n) =>
    having(point([coordinate(), coordinate()]), { pop: (n * 7919) % count }, n),
  );
}
const once = (features) => [...new Map(features.map((one) => [one.id, one])).values()];
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

test("a cluster is at its points' centre, with MapLibre's properties and the aggregates", () => {
  const features = [
    [100, 100, 1],
    [104, 100, 2],
    [102, 106, 4],
    [200, 200, 8],
  ].map(([x, y, pop], id) => having(point([x, y]), { pop }, id));
  const [cluster, lone] = drawn(features, { cluster: 10, aggregate: ['pop:sum'] });
  expect(cluster.geometry).toEqual([[102, 102]]);
  const counts = { point_count: 3, point_count_abbreviated: 3, cluster_expansion_zoom: 7 };
  expect(cluster.tags).toEqual({ pop: 7, cluster: true, cluster_id: cluster.id, ...counts });
  expect(cluster.id).toBeGreaterThan(3);
  expect(lone).toMatchObject({ id: 3, tags: { pop: 8 } });
});

test.each([{}, { maxTileBytes: 1500 }])('clusters keep the count and the sum at every zoom, with %j', (options) => {
  const index = indexOf(towns(1200), { cluster: 20, aggregate: ['pop:sum'], maxZoom: 8, ...options });
  for (let zoom = 0; zoom <= 8; zoom++) {
    const shown = once(featuresAt(index, zoom));
    expect(sum(shown.map(({ tags }) => tags.point_count ?? 1))).toBe(1200);
    expect(sum(shown.map(({ tags }) => tags.pop))).toBe((1199 * 1200) / 2);
  }
  expect(featuresAt(index, 0)[0].tags.point_count_abbreviated).toBe('1.2k');
});

test.each([{ cluster: 30 }, { pointSpacing: 30 }])('with %j the last zoom has every point', (options) => {
  const index = indexOf(towns(100), { ...options, maxZoom: HOME.z });
  expect(featuresAt(index, HOME.z - 1).length).toBeLessThan(50);
  expect(featuresAt(index, HOME.z).map(({ id }) => id)).toEqual([...Array(100).keys()]);
});

test('a cluster counts only the points that its zoom shows', () => {
  const features = [{ minZoom: 7 }, {}, {}].map((properties, n) => having(point([100 + n, 100]), properties));
  const index = new TileIndex(
    { type: 'FeatureCollection', features },
    { cluster: 20, maxZoom: 9, minZoomProperty: 'minZoom' },
  );
  expect([6, 7].map((zoom) => featuresAt(index, zoom).map(({ tags }) => tags.point_count))).toEqual([[2], [3]]);
});

test('points beside the antimeridian count once, and their cluster is in the buffer at the other end', () => {
  const features = [179.8, 179.9].map((longitude) => feature('Point', [longitude, 0]));
  const [cluster] = indexOf(features, { cluster: 20 }).getTile(0, 0, 0).features;
  expect([cluster.tags.point_count, cluster.geometry.map(([x]) => x)]).toEqual([2, [-3, 8189]]);
});

test('spacing gives what brute force does', () => {
  const random = seeded(5);
  const points = Array.from({ length: 300 }, () =>
    [random(), random()].map((share) => Math.round(200 * share * pixelAt(3))),
  );
  const ranks = Float64Array.from(points, () => Math.floor(20 * random()));
  const numbers = Int32Array.from(points.keys());
  const items = {
    ...{
      ranks,
      pathFeature: numbers,
      hosts: numbers,
      pathBoxes: Float64Array.from(points.flatMap((xy) => [...xy, ...xy])),
    },
    ...{ featureLayer: numbers.map(() => 0), featureType: numbers.map(() => 1), featureZooms: numbers.map(() => -1) },
  };
  const { lastZooms } = gatherPoints(items, [{ clusterPixels: 0, spacingPixels: 9 }], { minZoom: 0, maxZoom: 6 });
  let left = [...numbers].sort((a, b) => ranks[b] - ranks[a] || a - b);
  for (let zoom = 5; zoom >= 0; zoom--) {
    const areApart = (a, b) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]) > 9 * pixelAt(zoom);
    const kept = [];
    for (const n of left) if (kept.every((other) => areApart(n, other))) kept.push(n);
    left = kept;
    expect([...numbers.filter((n) => lastZooms[n] < zoom)]).toEqual(left.toSorted((a, b) => a - b));
  }
});

test('of two near points, the higher in rank shows first', () => {
  const features = [undefined, '9', 2].map((pop, id) => having(point([100 + id, 100]), { pop }, id));
  expect(drawn(features, { pointSpacing: 10, rank: 'pop' }).map(({ id }) => id)).toEqual([1]);
});

test('a limit on bytes keeps the highest ranks', () => {
  const kept = featuresAt(indexOf(towns(1000), { rank: 'pop', maxTileBytes: 3000, maxZoom: 4 }), 0);
  expect(kept.length).toBeGreaterThan(50);
  expect(Math.min(...kept.map(({ tags }) => tags.pop))).toBe(1000 - kept.length);
});

test.each([{}, { rank: 'pop' }, { pointSpacing: 3 }])(
  'a point that a limit leaves in shows at all deeper zooms, with %j',
  (options) => {
    const index = indexOf(towns(1500), { maxTileBytes: 2500, maxZoom: 9, ...options });
    const shown = [4, 5, 6, 7, 8, 9].map((zoom) => new Set(featuresAt(index, zoom).map(({ id }) => id)));
    expect(shown[0].size).toBeGreaterThan(30);
    expect(shown.slice(1).flatMap((deeper, n) => [...shown[n]].filter((id) => !deeper.has(id)))).toEqual([]);
  },
);

test('a limit that no tile can meet leaves one cluster, with all the points', () => {
  const pair = [point([100, 100]), point([101, 100])];
  const [{ tags }] = featuresAt(indexOf(pair, { cluster: 50, maxTileBytes: 100 }), 2);
  expect(tags.point_count).toBe(2);
});
