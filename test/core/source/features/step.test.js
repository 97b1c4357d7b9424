import { expect, test } from 'vitest';
import { firstZoomOf, lastZoomOf } from '../../../../src/core/base/zoom-set.ts';
import { featureStep } from '../../../../src/core/source/features/step.ts';
import { unmatchedNames } from '../../../../src/core/source/features/unmatched-names.ts';

const at = (x) => ({ type: 'Point', coordinates: [x, 0] });
const town = (properties, members) => ({ type: 'Feature', properties, geometry: at(0), ...members });

/** What the step hands on, flattened, and what it counts. */
async function run(options, features, layerName = 'towns') {
  const [kept, counts] = [[], {}];
  const step = await featureStep(options, {
    layer: (name) => name,
    add: (layer, feature, set) => kept.push({ ...feature, layer, set, zooms: [firstZoomOf(set), lastZoomOf(set)] }),
    count: (notice) => (counts[notice] = (counts[notice] ?? 0) + 1),
  });
  for (const feature of features) step.add(feature, layerName);
  return { kept, counts };
}
const only = async (options, feature, layerName) => (await run(options, [feature], layerName)).kept[0];

test.each([
  [{}, ['a', 'b', 'c']],
  [{ include: ['c', 'a'] }, ['a', 'c']],
  [{ exclude: ['b'] }, ['a', 'c']],
  [{ excludeAll: true }, []],
  [{ excludeAll: true, include: ['b'] }, ['b']],
  [{ include: ['a', 'b'], exclude: ['a'] }, ['b']],
  [{ include: ['a'], layers: { towns: { include: ['b'] } } }, ['b']],
  [{ include: ['a'], layers: { towns: { minZoom: 1 }, roads: { include: ['b'] } } }, ['a']],
])('%j keeps the properties %j, and leaves the input as it was', async (options, names) => {
  const feature = Object.freeze(town(Object.freeze({ a: 1, b: 2, c: 3 })));
  expect(Object.keys((await only(options, feature)).properties)).toEqual(names);
});

test.each([
  [['>', ['get', 'pop'], 10]],
  [['>', 'pop', 10]],
  [['in', 'pop', 20, 30]],
  [['==', ['id'], 2]],
  [['match', ['to-string', ['get', 'pop']], ['zoom', 'pitch', '20'], true, false]],
])('the filter %j sees a property that is dropped', async (filter) => {
  const { kept, counts } = await run({ filter, excludeAll: true }, [town({ pop: 5 }), town({ pop: 20 }, { id: 2 })]);
  expect(kept.map(({ id }) => id)).toEqual([2]);
  expect(counts).toEqual({ filteredOut: 1 });
});

test('a feature on which the filter cannot be evaluated is counted apart', async () => {
  const features = [town(null), town({ pop: '20' }), town({ pop: 1 })];
  expect(await run({ filter: ['>', ['get', 'pop'], 10] }, features)).toEqual({
    kept: [],
    counts: { filterFailed: 2, filteredOut: 1 },
  });
});

test('a filter by type takes the matching members of a collection', async () => {
  const points = { type: 'MultiPoint', coordinates: [[1, 1]] };
  const geometries = [points, { type: 'LineString', coordinates: [] }];
  const feature = town({}, { geometry: { type: 'GeometryCollection', geometries } });
  const { kept } = await run({ filter: ['==', ['geometry-type'], 'Point'] }, [feature]);
  expect(kept.map(({ geometry }) => geometry.geometries)).toEqual([[points]]);
});

test('a filter with zoom gives each feature its zooms', async () => {
  const filter = ['any', ['>=', ['zoom'], 8], ['>', ['get', 'pop'], 10]];
  const { kept } = await run({ filter }, [town({ pop: 5 }), town({ pop: 20 }), town({})]);
  expect(kept.map(({ zooms }) => zooms.join('-'))).toEqual(['8-24', '0-24', '8-24']);
});

test('the zooms at which a filter passes a feature need not follow each other', async () => {
  const { set } = await only({ filter: ['in', ['zoom'], ['literal', [1, 2, 5]]] }, town({}));
  expect(set).toBe(0b100110);
});

test.each([
  [{ filter: ['>=', '$zoom', 5] }, '["zoom"]'],
  [{ filter: ['nearly', 1] }, 'Unknown expression "nearly"'],
  [{ filter: ['+', 1, 2] }, 'Expected boolean'],
  [{ filter: ['all', ['==', 'a', 'x'], ['has', 'b'], ['>', ['get', 'b'], 1]] }, 'Mixing'],
  [{ filter: ['<', ['distance', at(0)], 5] }, 'not supported'],
  [{ filter: ['==', ['global-state', 'a'], 1] }, 'only a map knows'],
  [{ filter: ['>', ['line-progress'], 0] }, 'line-progress'],
  [{ filter: { '*': ['has', 'a'] } }, 'must be a MapLibre expression'],
  [{ layers: { roads: { filter: ['nearly'] } } }, 'the filter of layer "roads"'],
  [{ include: 'name' }, 'must be a list'],
  [{ layers: [] }, 'by layer name'],
  [{ layers: { roads: { minzoom: 1 } } }, '"minzoom" is no option of layer "roads"'],
  [{ layers: { roads: { minZoom: 25 } } }, 'from 0 to 24'],
  [{ layers: { roads: { minZoom: 5, maxZoom: 4 } } }, 'at least its first zoom'],
])('%j is refused', async (options, message) => {
  await expect(run(options, [town({})])).rejects.toMatchObject({
    code: 'BAD_OPTION',
    message: expect.stringContaining(message),
  });
});

test('a feature has the zooms that its layer, its properties, its member and the filter all allow', async () => {
  const feature = town({ from: '4.7', to: 12 }, { tippecanoe: { minzoom: 2, maxzoom: 11 } });
  const zooms = async (options) => (await only(options, feature)).zooms;
  expect(await zooms({})).toEqual([2, 11]);
  expect(await zooms({ minZoomProperty: 'from', maxZoomProperty: 'to' })).toEqual([4, 11]);
  expect(await zooms({ layers: { towns: { minZoom: 3 } }, filter: ['<', ['zoom'], 9] })).toEqual([3, 8]);
});

test("the tileset's zooms are not taken for a layer's", async () => {
  expect((await only({ minZoom: 3, maxZoom: 5 }, town({}))).zooms).toEqual([0, 24]);
});

test('a zoom that is no number is ignored, a range with no zoom is left out, and both are counted', async () => {
  const hints = [{ minzoom: 'low' }, { minzoom: -1, maxzoom: 99 }, { minzoom: 9, maxzoom: 3 }];
  const { kept, counts } = await run(
    {},
    hints.map((tippecanoe) => town({}, { tippecanoe })),
  );
  expect(kept.map(({ zooms }) => zooms.join('-'))).toEqual(['0-24', '0-24']);
  expect(counts).toEqual({ badZoom: 1, filteredOut: 1 });
});

test("a feature that names its layer follows that layer's rules", async () => {
  const feature = town({}, { tippecanoe: { layer: 'ports' } });
  expect(await only({ layers: { ports: { minZoom: 6 } } }, feature)).toMatchObject({ layer: 'ports', zooms: [6, 24] });
});

test('an id comes from a whole number or from digits, and the property stays', async () => {
  const codes = [7, '00420', 8n, '2A004', -1, 1.5, '9007199254740993', null];
  const { kept, counts } = await run(
    { idProperty: 'code' },
    codes.map((code) => town({ code }, { id: 1 })),
  );
  expect(kept.map(({ id }) => id)).toEqual([7, 420, 8, ...Array(5).fill(undefined)]);
  expect(kept[1].properties).toEqual({ code: '00420' });
  expect(counts).toEqual({ withoutId: 5 });
});

test('a string id becomes a property when another id takes its place, unless "id" is dropped', async () => {
  const feature = town({ code: 7 }, { id: 'way/7' });
  expect(await only({ idProperty: 'code' }, feature)).toMatchObject({ id: 7, properties: { id: 'way/7' } });
  expect((await only({ generateIds: true, excludeAll: true }, feature)).properties).toEqual({ id: 'way/7' });
  expect((await only({ idProperty: 'code', exclude: ['id'] }, feature)).properties).toEqual({ code: 7 });
  expect((await only({ exclude: ['id'] }, feature)).id).toBeUndefined();
});

const generated = async (feature, options) => (await only({ generateIds: true, ...options }, feature)).id;

test('a generated id depends on content, and not on order, nulls, heights or what is kept', async () => {
  const id = await generated(town({ a: 1, b: 'x' }));
  expect(await generated(town({ b: 'x', c: null, a: 1 }), { excludeAll: true })).toBe(id);
  expect(await generated(town({ a: 1, b: 'x' }, { geometry: { type: 'Point', coordinates: [-0, 0, 9] } }))).toBe(id);
  expect(await generated(town({ a: 2, b: 'x' }))).not.toBe(id);
  expect(await generated(town({ a: 1, b: 'x' }, { geometry: at(1e-9) }))).not.toBe(id);
});

test('a generated id follows the code alone where there is one, and replaces no good id', async () => {
  const options = { idProperty: 'code' };
  const id = await generated(town({ code: '2A004' }), options);
  expect(await generated(town({ code: '2A004', pop: 1 }, { geometry: at(9) }), options)).toBe(id);
  expect(await generated(town({}, { id: '2A004' }))).toBe(id);
  expect(await generated(town({}, { id: 0 }))).toBe(0);
});

test('generated ids are those of earlier releases', async () => {
  expect([await generated(town({ a: 1 })), await generated(town({}, { id: '2A004' }))]).toEqual([
    8519233475438159, 5592777323946800,
  ]);
});

test('100,000 features that differ little get as many ids, all of which a map holds exactly', async () => {
  const features = Array.from({ length: 1e5 }, (_, i) => town({ n: i % 300 }, { geometry: at(Math.floor(i / 300)) }));
  const ids = (await run({ generateIds: true }, features)).kept.map(({ id }) => id);
  expect(new Set(ids.filter((id) => Number.isSafeInteger(id) && id >= 0)).size).toBe(1e5);
});

test.each([
  [['==', ['get', 'id'], 'a'], 1],
  [['!=', 'id', 'a'], 1],
  [['==', ['id'], 'a'], undefined],
])('the filter %j is told of the features whose id is no property', async (filter, count) => {
  const { counts } = await run({ filter }, [town({}, { id: 'a' }), town({ id: 'a' }, { id: 1 }), town({})]);
  expect(counts.idNotProperty).toBe(count);
});

test('names that are joined by a comma get the hint to repeat the flag', () => {
  const layers = [{ name: 'towns', fields: { a: 'Number', b: 'Number' } }];
  expect(unmatchedNames({ include: ['a,b'] }, layers)).toEqual([expect.stringContaining('-y a -y b')]);
  expect(unmatchedNames({ exclude: ['a,b', 'c,d'] }, layers)).toEqual([expect.stringContaining('-x a -x b')]);
});
