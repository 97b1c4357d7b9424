import { describe, expect, test } from 'vitest';
import { reportsOf } from '../../../support/verify.js';
import { having, kindsOf, point, reportOf, tile, toGeoJson, ZOOM } from './sketch.js';

const town = (k, x, y, people) => having(point(k, x, y), { people });
const [A, B, FAR] = [town('a', 100, 100, 10), town('b', 200, 100, 30), town('far', 5000, 100, 5)];
const SOURCE = [A, B, FAR];

describe('clusters', () => {
  const OPTIONS = { builtWith: { cluster: 10, aggregate: ['people:sum'] } };
  const cluster = (x, more) => having(point('', x, 100), { id: 9, cluster: true, point_count: 2, people: 40, ...more });
  const kinds = (drawn, more) => kindsOf(SOURCE, drawn, { ...OPTIONS, ...more });

  test('stand for their points', () => {
    expect(kinds([cluster(150), FAR])).toEqual([]);
  });

  test('must keep the count and the sums', () => {
    for (const wrong of [{ point_count: 3 }, { people: 39 }])
      expect(kinds([cluster(150, wrong), FAR])).toEqual(['total']);
    expect(kinds([cluster(150), A, FAR])).toEqual(['total']);
  });

  test('lie at the centre of their points', () => {
    expect(kinds([cluster(170), FAR])).toEqual(['stray']);
  });

  test('do not stand for a point that is far away', () => {
    expect(kinds([cluster(1767, { point_count: 3, people: 45 })])).toEqual(['missing']);
  });

  test('leave a lone point where it is', () => {
    expect(kinds([cluster(150), town('far', 5020, 100, 5)])).toContain('stray');
  });

  test('are not at the last zoom, unless it is thinned', () => {
    expect(kinds([cluster(150), FAR], { lastZoom: ZOOM })).toEqual(['unknown', 'missing', 'total']);
    const builtWith = { ...OPTIONS.builtWith, maxTileBytes: 100 };
    expect(kinds([cluster(150), FAR], { lastZoom: ZOOM, builtWith })).toEqual([]);
    expect(kinds([FAR], { lastZoom: ZOOM, builtWith })).toEqual(['total']);
  });

  test('do not keep ids from telling the other points apart', () => {
    const source = [100, 200, 5000, 6000].map((x, id) => having(point('', x, 100), { id }));
    const drawn = (...ids) => [cluster(150, { people: 0 }), ...ids.map((id, n) => ({ ...source[2 + n], id }))];
    expect(kindsOf(source, drawn(2, 3), OPTIONS)).toEqual([]);
    expect(kindsOf(source, drawn(3, 2), OPTIONS)).toContain('stray');
  });
});

describe('spaced points', () => {
  const OPTIONS = { builtWith: { pointSpacing: 10, rank: 'people' } };

  test('give way to one nearby that is of their rank or above', () => {
    expect(kindsOf(SOURCE, [B, FAR], OPTIONS)).toEqual([]);
    expect(reportOf(SOURCE, [tile([B])], OPTIONS).faults).toMatchObject([
      { kind: 'missing', feature: { properties: { k: 'far' } } },
    ]);
    expect(reportOf(SOURCE, [tile([A, FAR])], OPTIONS).faults).toMatchObject([
      { kind: 'missing', feature: { properties: { k: 'b' } } },
    ]);
  });

  test('are all at the last zoom', () => {
    expect(kindsOf(SOURCE, [B, FAR], { ...OPTIONS, lastZoom: ZOOM })).toEqual(['missing']);
  });
});

test.for([{ pointSpacing: 20 }, { maxTileBytes: 100 }])(
  'with %o, a point that shows at one zoom shows at the next',
  (builtWith) => {
    const doubled = (shape) => ({ ...shape, paths: shape.paths.map((path) => path.map((at) => 2 * at)) });
    const messages = (deeper) => {
      const tilesOf = (zoom) => [zoom === ZOOM ? tile([A]) : { ...tile([doubled(deeper)]), x: 16, y: 16 }];
      return reportsOf(toGeoJson([A, B]), tilesOf, { zooms: [ZOOM, ZOOM + 1], builtWith }).flatMap(({ faults }) =>
        faults.map(({ message }) => message),
      );
    };
    expect(messages(A)).toEqual([]);
    expect(messages(B)).toEqual(['has a point that is drawn at the zoom before, but not at this one']);
  },
);
