import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { DovetileError, simplifyGeoJson, simplifyPolyline, TileIndex } from 'dovetile';
import { build, createTileHandler, simplify, verify } from 'dovetile/node';
import { expect, test } from 'vitest';
import { bricks, collection, FARM, feature, jigsaw, points, sieve, wiggles } from './sources.js';
import { decode, FARM_FILES, folderWith, refusingRedis, tilesIn } from './user.js';

const CELLS = [{ geojson: jigsaw(3), layer: 'cells' }];
const [NUMBER, TEXT] = [expect.any(Number), expect.any(String)];

test('build takes paths, paths with a layer and GeoJSON, and writes the tiles of an index', async () => {
  const { at } = folderWith({ 'fields.geojson': FARM.fields, 'b.geojson': FARM.roads });
  const inputs = [
    at('fields.geojson'),
    { path: at('b.geojson'), layer: 'roads' },
    { geojson: FARM.towns, layer: 'towns' },
  ];
  await build({ inputs, output: at('tiles'), maxZoom: 2 });
  const index = new TileIndex(FARM, { maxZoom: 2 });
  const addresses = Object.keys(tilesIn(at('tiles')));
  expect(addresses).toEqual(['0/0/0', '1/0/0', '1/0/1', '1/1/0', '2/1/1', '2/1/2', '2/2/1']);
  for (const address of addresses) {
    expect(readFileSync(at(`tiles/${address}.pbf`))).toEqual(
      Buffer.from(index.getTileBytes(...address.split('/').map(Number))),
    );
  }
});

test('build reports its stages in order, and sums up what it wrote', async () => {
  const { at } = folderWith(FARM_FILES);
  const progress = [];
  const onProgress = (one) => progress.push(one);
  const output = at('farm.pmtiles');
  const summary = await build({
    inputs: [at('fields.geojson')],
    output,
    maxZoom: 1,
    include: ['name', 'absent'],
    onProgress,
  });
  expect(summary).toMatchObject({
    minZoom: 0,
    maxZoom: 1,
    bounds: [11.25, 10, 33.75, 20],
    layers: [{ name: 'fields', fields: { name: 'String' } }],
    features: 2,
    precisionMetres: NUMBER,
    notices: { withoutGeometry: 0 },
    concessions: [],
    advice: [],
    warnings: [expect.stringContaining('absent')],
    outputBytes: statSync(output).size,
    zooms: [0, 1].map((zoom) => ({
      zoom,
      tiles: 1,
      vertices: 8,
      bytes: NUMBER,
      largestTile: { x: zoom, y: 0, bytes: NUMBER },
    })),
  });
  expect(summary.pieces).toBeUndefined();
  const stages = ['reading', 'joining', 'tiling', 'finishing'];
  expect([...new Set(progress.map(({ stage }) => stage))].filter((stage) => stages.includes(stage))).toEqual(stages);
  expect(progress).toContainEqual(expect.objectContaining({ stage: 'reading', fraction: NUMBER }));
  expect(progress).toContainEqual(expect.objectContaining({ stage: 'tiling', zoom: 1, maxZoom: 1, fraction: NUMBER }));
});

test('the summary tells of thinned zooms, too many holes and borders that nearly meet', async () => {
  const { at } = folderWith();
  const built = (geojson, layer, options) =>
    build({ inputs: [{ geojson, layer }], output: at(layer), minZoom: 3, maxZoom: 3, ...options });
  expect(await built(jigsaw(), 'thinned', { maxTileBytes: 2000 })).toMatchObject({ zooms: [{ isThinned: true }] });
  expect(await built(sieve(), 'holes')).toMatchObject({ zooms: [{ tooManyHoles: { x: 4, y: 3, holes: 576 } }] });
  const shift = ({ geometry }, k) => feature('Polygon', [geometry.coordinates[0].map(([x, y]) => [x + k * 1e-5, y])]);
  expect(await built(collection(FARM.fields.features.map(shift)), 'apart')).toMatchObject({ advice: [TEXT] });
});

// TileIndex gives every feature all zooms, so these bytes are pinned here. The rule of digests.test.js holds for them.
test.each([
  [{}, 'ff94fba6c7e3716b1a33be362937ab1714934f4fd69dd0a99e88dc5ba01f0d94'],
  [{ borders: true, labels: true }, '1b8082a549005e2822d8ec6bb3c4a8570a5da62f9844d443e8bfedc4e6c0b2b1'],
  [
    { topology: 'detours', method: 'sleeve-centred' },
    '7d6f597a76a4a791ddf3f400bb93432504dfaf900345c796b797e3f29e1b201e',
  ],
])('the tiles of features with zoom ranges and %o are those that were released', async (options, digest) => {
  const { at } = folderWith();
  const ranged = ({ features }) =>
    collection(features.map((one, k) => ({ ...one, tippecanoe: { minzoom: k % 4, maxzoom: 3 + (k % 3) } })));
  const inputs = Object.entries({ cells: jigsaw(), points: points() }).map(([layer, data]) => ({
    layer,
    geojson: ranged(data),
  }));
  await build({ inputs, output: at('tiles'), maxZoom: 5, threads: 1, ...options });
  const tiles = tilesIn(at('tiles'));
  expect(decode(tiles['0/0/0']).cells.map(({ id }) => id)).toEqual([0, 4, 8, 12, 16, 20, 24]);
  const hash = createHash('sha256');
  for (const [address, bytes] of Object.entries(tiles)) hash.update(`${address} ${bytes.length}\n`).update(bytes);
  expect(hash.digest('hex')).toBe(digest);
});

test('a build in pieces that its signal stops is resumed, and gives the tiles of a build in memory', async () => {
  const { at } = folderWith({ 'cells.geojson': jigsaw(3) });
  const common = { inputs: [at('cells.geojson')], maxZoom: 3, threads: 1 };
  const options = { ...common, output: at('pieces'), memory: 100_000, tempDir: at('work') };
  const [stop, reason, progress] = [new AbortController(), new Error('enough'), []];
  const onProgress = (one) => progress.push(one) && one.stage === 'pieces' && one.finished > 0 && stop.abort(reason);
  await expect(build({ ...options, signal: stop.signal, onProgress })).rejects.toBe(reason);
  expect(progress).toContainEqual(expect.objectContaining({ stage: 'reading', isOnDisk: true }));
  expect(progress).toContainEqual(
    expect.objectContaining({ stage: 'pieces', step: TEXT, finished: NUMBER, total: NUMBER }),
  );
  expect(existsSync(at('pieces'))).toBe(false);
  expect(readdirSync(at('work'))).toEqual([expect.stringMatching(/^dovetile-/)]);

  await expect(build({ ...options, resume: true, maxZoom: 2 })).rejects.toMatchObject({ code: 'WORK_FOLDER' });
  expect((await build({ ...options, resume: true })).pieces).toBeGreaterThan(1);
  await build({ ...common, output: at('whole'), threads: 2 });
  expect(tilesIn(at('pieces'))).toEqual(tilesIn(at('whole')));
  expect(readdirSync(at('work'))).toEqual([]);
});

test('force replaces a tileset, and gzip compresses the tiles of a folder', async () => {
  const { at } = folderWith();
  const options = { inputs: CELLS, output: at('tiles'), maxZoom: 0 };
  await build(options);
  const plain = readFileSync(at('tiles/0/0/0.pbf'));
  await build({ ...options, force: true, gzip: true });
  expect([...readFileSync(at('tiles/0/0/0.pbf')).subarray(0, 2)]).toEqual([0x1f, 0x8b]);
  expect(tilesIn(at('tiles'))).toEqual({ '0/0/0': plain });
});

test('verify reports each zoom, at the limit that its options set', async () => {
  const { at } = folderWith();
  await build({ inputs: CELLS, output: at('cells.pmtiles'), maxZoom: 2 });
  const check = (options) => verify({ tileset: at('cells.pmtiles'), inputs: CELLS, ...options });
  const limits = async (options) => (await check(options)).zooms.map(({ limitPixels }) => limitPixels);
  const told = [];
  const report = await check({ onZoom: (zoom) => told.push(zoom) });
  const counts = {
    stray: 0,
    lost: 0,
    misfilled: 0,
    unknown: 0,
    torn: 0,
    crossed: 0,
    parted: 0,
    invalid: 0,
    moved: 0,
    missing: 0,
    seam: 0,
  };
  const digest = expect.stringMatching(/^[0-9a-f]{64}$/);
  const members = {
    tiles: NUMBER,
    vertices: NUMBER,
    errorPixels: NUMBER,
    seamPixels: NUMBER,
    counts,
    faults: [],
    digest,
  };
  expect(report).toMatchObject({
    ok: true,
    zooms: [0.5, 0.5, 0.0625].map((limitPixels, zoom) => ({ zoom, limitPixels, ...members })),
  });
  expect(told).toEqual(report.zooms);
  expect(await limits({ minZoom: 2, fineLastZoom: false })).toEqual([0.5]);
  expect(await limits({ maxZoom: 0, limitPixels: 3, pixelRatio: 2 })).toEqual([1.5]);

  const strict = await check({ maxZoom: 0, limitPixels: 0.1 });
  expect(strict.ok).toBe(false);
  expect(strict.zooms[0].faults.find(({ kind }) => kind === 'stray')).toMatchObject({
    tile: '0/0/0',
    longitude: NUMBER,
    latitude: NUMBER,
    pixels: NUMBER,
    message: TEXT,
    feature: { layer: 'cells', id: NUMBER, properties: { name: TEXT } },
  });
});

test('verify matches features by key, and heals the source by snap', async () => {
  const { at } = folderWith();
  const inputsOf = (extra) => [
    {
      layer: 'bricks',
      geojson: collection(bricks().features.map((one) => ({ ...one, properties: { ...one.properties, extra } }))),
    },
  ];
  await build({ inputs: inputsOf(1), output: at('tiles'), minZoom: 8, maxZoom: 8, snap: 500 });
  const isOk = async (options) => (await verify({ tileset: at('tiles'), inputs: inputsOf(2), ...options })).ok;
  expect([await isOk({ key: 'name', snap: 500 }), await isOk({ key: 'name' }), await isOk({ snap: 500 })]).toEqual([
    true,
    false,
    false,
  ]);
});

test('simplify writes what simplifyGeoJson gives, and sums it up', async () => {
  const geojson = wiggles(4, 128);
  const { at, json } = folderWith({ 'lines.geojson': geojson, 'out.geojson': 'earlier' });
  const options = { zoom: 3, method: 'diff-area', areaTolerance: 0.125, topology: 'off' };
  const stages = [];
  const summary = await simplify({
    input: at('lines.geojson'),
    output: at('out.geojson'),
    force: true,
    onStage: (stage) => stages.push(stage),
    ...options,
  });
  const { features } = simplifyGeoJson(geojson, options);
  expect(json('out.geojson').features).toEqual(features);
  expect(stages).toEqual(expect.arrayContaining(['reading', 'simplifying', 'writing']));
  expect(summary).toMatchObject({
    features: 4,
    verticesBefore: 516,
    verticesAfter: features.flatMap(({ geometry }) => geometry.coordinates).length,
    outputBytes: statSync(at('out.geojson')).size,
    warnings: [expect.stringContaining('topology')],
  });
  expect(summary.worstError).toBeGreaterThan(0);
  expect(summary.worstError).toBeLessThanOrEqual(0.5);
});

test("simplify picks the format by the output's ending, and writes nothing once its signal is aborted", async () => {
  const { at, json } = folderWith();
  const run = (name, signal) => simplify({ input: CELLS[0], output: at(name), tolerance: 20_000, signal });
  for (const name of ['a.geojsonl', 'a.ndjson', 'a.jsonl']) {
    await run(name);
    expect(
      readFileSync(at(name), 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).type),
    ).toEqual(Array(9).fill('Feature'));
  }
  for (const [name, type] of Object.entries({
    'a.json': 'FeatureCollection',
    'a.topojson': 'Topology',
    'a.topo.json': 'Topology',
  })) {
    await run(name);
    expect(json(name).type).toBe(type);
  }
  const reason = new Error('enough');
  await expect(run('b.geojson', AbortSignal.abort(reason))).rejects.toBe(reason);
  expect(existsSync(at('b.geojson'))).toBe(false);
});

const buildWith = (options) => (at) =>
  build({ inputs: CELLS, output: at('out.pmtiles'), maxZoom: 0, threads: 1, ...options(at) });

// CANNOT_LISTEN comes only from the command, which shows no code: see routes.test.js.
test.each([
  ['BAD_OPTION', 'an extent out of range', () => new TileIndex(FARM, { extent: 1000 })],
  ['BAD_OPTION', 'no threads', buildWith(() => ({ threads: 0 }))],
  ['BAD_OPTION', 'a cache below zero', () => createTileHandler({ inputs: CELLS, cacheSize: -1 })],
  ['BAD_OPTION', 'neither a zoom nor a tolerance', () => simplifyGeoJson(FARM.fields, {})],
  ['INPUT_UNREADABLE', 'a missing input', buildWith((at) => ({ inputs: [at('absent.geojson')] }))],
  ['INPUT_UNREADABLE', 'a missing source to serve', (at) => createTileHandler({ inputs: [at('absent.geojson')] })],
  ['INPUT_MALFORMED', 'an input that is cut short', buildWith((at) => ({ inputs: [at('cut.geojson')] }))],
  ['INPUT_MALFORMED', 'such a source to serve', (at) => createTileHandler({ inputs: [at('cut.geojson')] })],
  ['BAD_COORDINATES', 'metres taken for degrees', () => new TileIndex(feature('Point', [650_000, 6_860_000]))],
  [
    'BAD_COORDINATES',
    'a point that is no number',
    () =>
      simplifyPolyline(
        [
          [0, 0],
          [NaN, 1],
        ],
        { tolerance: 1 },
      ),
  ],
  ['NOTHING_TO_DRAW', 'a filter that nothing passes', buildWith(() => ({ filter: ['has', 'absent'] }))],
  ['OUTPUT_EXISTS', 'an output that is there', buildWith((at) => ({ output: at('junk.pmtiles') }))],
  [
    'OUTPUT_EXISTS',
    'such an output of simplify',
    (at) => simplify({ input: CELLS[0], output: at('cut.geojson'), zoom: 1 }),
  ],
  ['OUTPUT_UNWRITABLE', 'an output inside a file', buildWith((at) => ({ output: at('cut.geojson/out.pmtiles') }))],
  ['WORK_FOLDER', 'pieces inside a file', buildWith((at) => ({ memory: 100_000, tempDir: at('cut.geojson/work') }))],
  [
    'QUEUE',
    'a Redis that refuses',
    async (at) => build({ inputs: CELLS, output: at('out'), redis: await refusingRedis(), workDir: at('work') }),
  ],
  ['BAD_TILESET', 'a damaged tileset', (at) => verify({ tileset: at('junk.pmtiles'), inputs: CELLS })],
  ['BAD_TILESET', 'such a tileset to serve', (at) => createTileHandler({ inputs: [at('junk.pmtiles')] })],
])('%s is the code for %s', async (code, _, fail) => {
  const { at } = folderWith({ 'cut.geojson': '{"type":"FeatureCollection","features":[', 'junk.pmtiles': 'junk' });
  const error = await (async () => fail(at))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DovetileError);
  expect(error.code).toBe(code);
});
