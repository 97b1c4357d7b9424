import { DovetileError, digitalSegments, SleeveStream, simplifyGeoJson, simplifyPolyline, TileIndex } from 'dovetile';
import { expect, test } from 'vitest';
import { FARM, feature, jigsaw, path, wiggles } from './sources.js';
import { decode, node, PACKAGE } from './user.js';

const LINE = path(0, 0, 2, 1.2, 4, 2, 4, 5);

test("an index gives a tile in geojson-vt's shape, and as MVT", () => {
  const index = new TileIndex(FARM, { maxZoom: 2 });
  expect(index.getTile(0, 0, 0)).toMatchObject({
    z: 0,
    x: 0,
    y: 0,
    extent: 8192,
    features: [
      {
        id: 1,
        layer: 'fields',
        type: 3,
        tags: { name: 'west', area: 1.5 },
        geometry: [path(4352, 3867, 4352, 3631, 4608, 3631, 4608, 3867, 4352, 3867)],
      },
      { id: 2, layer: 'fields', type: 3 },
      { id: 3, layer: 'roads', type: 2, tags: { isPaved: true }, geometry: [path(3072, 3380, 5120, 3380)] },
      { id: 4, layer: 'towns', type: 1, tags: { name: 'Évry', pop: 500 }, geometry: [[3584, 4812]] },
    ],
  });
  const bytes = index.getTileBytes(2, 1, 2);
  expect(bytes).toBeInstanceOf(Uint8Array);
  expect(decode(bytes)).toEqual({
    towns: [{ id: 4, extent: 8192, properties: { name: 'Évry', pop: 500 }, paths: [[6144, 2865]] }],
  });
});

test('an index gives null for a tile that is empty or out of range', () => {
  const index = new TileIndex(FARM, { minZoom: 1, maxZoom: 2 });
  for (const address of [
    [2, 0, 0],
    [0, 0, 0],
    [3, 4, 3],
    [1, 0, 2],
  ]) {
    expect([index.getTile(...address), index.getTileBytes(...address)]).toEqual([null, null]);
  }
});

test('an index without a last zoom answers to zoom 24, and calls its one layer data', () => {
  const index = new TileIndex(feature('Point', [0, 0], { list: [1], none: null }));
  const [{ layer, tags }] = index.getTile(24, 2 ** 23, 2 ** 23).features;
  expect({ layer, tags }).toEqual({ layer: 'data', tags: { list: '[1]' } });
});

test('an index tells its zooms, bounds, layers and what it left out', () => {
  const empty = { type: 'Feature', properties: {}, geometry: null };
  const { info } = new TileIndex({ ...FARM, empty }, { maxZoom: 2, topology: 'off' });
  expect(info).toMatchObject({
    minZoom: 0,
    maxZoom: 2,
    bounds: [-45, -30, 45, 30],
    features: 4,
    precisionMetres: expect.closeTo(1223, 0),
    concessions: [expect.any(String)],
    advice: [],
    notices: {
      withoutGeometry: 1,
      withoutSize: 0,
      beyondMercator: 0,
      movedToEdge: 0,
      idAsProperty: 0,
      idLeftOut: 0,
      filteredOut: 0,
      filterFailed: 0,
      outsideZooms: 0,
      withoutId: 0,
      badZoom: 0,
    },
  });
  expect(info.layers[0]).toMatchObject({
    name: 'fields',
    fields: { name: 'String', area: 'Number' },
    minZoom: 0,
    maxZoom: 24,
  });
});

test('simplifyGeoJson returns the kind of object that it was given, and leaves that unchanged', () => {
  const line = feature('LineString', path(0, 0, 1, 0.0001, 2, 0), { a: 1 }, { id: 'x' });
  const geometry = { type: 'LineString', coordinates: path(0, 0, 2, 0) };
  expect(simplifyGeoJson(line, { tolerance: 100 })).toEqual({ ...line, geometry });
  expect(simplifyGeoJson(line.geometry, { zoom: 3 })).toEqual(geometry);
  expect(simplifyGeoJson(line, { tolerance: 1 })).toEqual(line);
  const cells = { ...jigsaw(2), name: 'cells' };
  expect(simplifyGeoJson(cells, { zoom: 1 })).toMatchObject({ name: 'cells', features: { length: 4 } });
  expect(cells.features).toEqual(jigsaw(2).features);
});

test('simplifyPolyline returns the very points that stay', () => {
  const kept = simplifyPolyline(LINE, { tolerance: 0.5 });
  expect(kept.map((point) => LINE.indexOf(point))).toEqual([0, 2, 3]);
});

test.each([undefined, 'sleeve-wide', 'sleeve-centred'])(
  'a SleeveStream of the method %s gives what simplifyPolyline does, line after line',
  (method) => {
    const stream = new SleeveStream({ method, tolerance: 0.125 });
    for (const { geometry } of wiggles(2).features) {
      const streamed = [...geometry.coordinates.flatMap((point) => stream.push(point)), ...stream.end()];
      expect(streamed).toEqual(
        simplifyPolyline(geometry.coordinates, { method: method ?? 'sleeve', tolerance: 0.125 }),
      );
    }
  },
);

test("digitalSegments gives each segment's zone and pixels", () => {
  const [first] = digitalSegments(LINE, { pitch: 1 });
  const zone = { axis: 'x', slope: expect.closeTo(0.5), offset: expect.closeTo(-0.4), min: -0.5, max: 4.5 };
  expect(first).toMatchObject({ from: 0, to: 2, zone });
  expect(first.pixels()).toEqual(path(0, 0, 1, 1, 2, 1, 3, 2, 4, 2));
});

test('a DovetileError is an Error with a name, a code and a cause', () => {
  const error = new DovetileError('BAD_OPTION', 'wrong', { cause: 7 });
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({ name: 'DovetileError', code: 'BAD_OPTION', message: 'wrong', cause: 7 });
});

test("in plain Node, each entry point's errors are instances of every entry point's DovetileError", async () => {
  const program = `
    import * as core from 'dovetile';
    import * as plugin from 'dovetile/maplibre';
    import * as files from 'dovetile/node';
    const failures = [
      () => new core.TileIndex({}, { extent: 3 }),
      () => new plugin.DovetileSource({}, 'a.geojson'),
      () => files.build({ inputs: ['a.geojson'], output: 'a.pmtiles', extent: 3 }),
    ];
    for (const fail of failures) {
      const error = await Promise.resolve().then(fail).catch((thrown) => thrown);
      console.log([core, plugin, files].every(({ DovetileError }) => error instanceof DovetileError));
    }`;
  expect(await node(['--input-type=module', '-e', program], PACKAGE)).toMatchObject({ stdout: 'true\ntrue\ntrue\n' });
});
