// The plugin reads a file as a build does, and loads only the parts that the file needs.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'dovetile/node';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { decompress, openTileset } from '../../src/node/archive/read/open-tileset.ts';
import { box, collection, feature, jigsaw } from '../released/sources.js';
import { launchBrowser, PROJECT_ROOT, serveFiles } from '../support/browser.js';
import { scratch } from '../support/scratch.js';

const fixture = (name) => readFileSync(join(PROJECT_ROOT, 'test/node/input/formats/fixtures', name));
const shapefile = (name, endings) =>
  Object.fromEntries(endings.map((ending) => [`${name}.${ending}`, fixture(`${name}.${ending}`)]));
const json = JSON.stringify;
const named = (crs, geojson) => ({ ...geojson, crs: { type: 'name', properties: { name: crs } } });

const PARCELS = shapefile('parcels', ['shp', 'shx', 'dbf', 'prj', 'cpg']);
const LAMBERT = shapefile('lambert', ['shp', 'shx', 'dbf', 'prj']);
const STATES = readFileSync(join(PROJECT_ROOT, 'node_modules/us-atlas/states-10m.json'), 'utf8');
const TOWNS = 'name;lon;lat;people\nSète;3,7;43,4;44000\n"Nîmes; Gard";4,36;43,84;148000\n';
const FIGURES = 'code,people,votes\nA,10,5\nB,30,6\nC,5,1\nD,15,3\n';
const FIELDS = collection(
  [...'ABCD'].map((code, n) => feature('Polygon', [box(n, 0, n + 1, 1)], { code, region: n < 2 ? 'west' : 'east' })),
);
/** The upper two meet on the edge of the lower, which reprojecting bends. */
const BRICKS = collection(
  [box(310e3, 4130e3, 328e3, 4139e3), box(310e3, 4139e3, 319e3, 4148e3), box(319e3, 4139e3, 328e3, 4148e3)].map(
    (ring, n) => feature('Polygon', [ring], { n }),
  ),
);

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Serves the files, and gives a function that shows data in a fresh source. `parts` gathers those that are loaded. */
async function open(files = {}, mounts = {}) {
  const folder = scratch({ 'index.html': '<!doctype html>', ...files });
  const parts = [];
  const sendPart = ({ url }, response) => {
    parts.push(/([^/]+)-.{8}\.js$/.exec(url)[1]);
    response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(readFileSync(join(PROJECT_ROOT, url)));
  };
  const server = await serveFiles({
    '/': folder.root,
    '/page/': join(PROJECT_ROOT, 'test/browser/page'),
    '/dist/': join(PROJECT_ROOT, 'dist'),
    '/dist/maplibre/parts/': sendPart,
    ...mounts,
  });
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(server.close));
  await page.goto(server.url);
  // As text, since Vitest rewrites `import()`.
  await page.evaluate(`Promise.all([import('/dist/maplibre/index.js'), import('/page/without-map.js')]).then(([plugin, { tilesOf }]) => {
    window.tilesOf = (...given) => tilesOf(plugin, ...given);
  })`);
  const show = (...given) => page.evaluate((given) => window.tilesOf(...given), given);
  return { ...folder, page, parts, show };
}

/** The digest of every tile of a build, by address. */
async function digestsOfBuild(path, name, options) {
  const output = path('built.pmtiles');
  await build({
    ...options,
    ...(typeof options.join === 'string' && { join: path(options.join) }),
    inputs: [path(name)],
    output,
    threads: 1,
  });
  const tileset = await openTileset(output);
  const digests = {};
  for (let zoom = 0; zoom <= options.maxZoom; zoom++) {
    for await (const tile of tileset.tiles(zoom)) {
      digests[`${zoom}/${tile.x}/${tile.y}`] = createHash('sha256')
        .update(await decompress(tile))
        .digest('hex');
    }
  }
  await tileset.close();
  expect(Object.keys(digests).length).toBeGreaterThan(options.maxZoom);
  return digests;
}

async function expectTilesOfBuild(files, given = {}) {
  const [name] = Object.keys(files);
  const options = { maxZoom: 6, ...given };
  const site = await open(files);
  const digests = await digestsOfBuild(site.path, name, options);
  const shown = await site.show(name, options, Object.keys(digests));
  expect(shown).toMatchObject({ digests });
  return { ...site, ...shown };
}

describe('the tiles have the bytes of a build', () => {
  test.each([
    ['TopoJSON', 'data.json', STATES, { maxZoom: 3 }, ['states', 'nation']],
    ['one object of TopoJSON', 'data.json', STATES, { maxZoom: 2, sourceLayers: ['nation'] }, ['nation']],
    ['FlatGeobuf', 'data.fgb', fixture('parcels.fgb'), {}, ['data']],
    ['gzipped FlatGeobuf in Lambert 93, with no ending', 'data', gzipSync(fixture('lambert.fgb')), {}, ['data']],
    ['CSV', 'data.csv', TOWNS, {}, ['data']],
    ['CSV in a code page', 'data.csv', iconv.encode(TOWNS, 'cp850'), { encoding: 'cp850' }, ['data']],
    [
      'CSV in Shift JIS',
      'data.csv',
      iconv.encode('名,lon,lat\n東京,139.7,35.7', 'sjis'),
      { encoding: 'shift_jis' },
      ['data'],
    ],
    ['CSV in UTF-16', 'data.csv', iconv.encode(TOWNS, 'utf16le', { addBOM: true }), {}, ['data']],
    [
      'CSV on another datum',
      'data.csv',
      'a,b\n530000,180000',
      { lonColumn: 'a', latColumn: 'b', crs: 'EPSG:27700' },
      ['data'],
    ],
    ['two zipped shapefiles', 'data.zip', zipSync({ ...PARCELS, ...LAMBERT }), {}, ['lambert', 'parcels']],
    ['a zip that is not packed', 'data.zip', zipSync(PARCELS, { level: 0 }), {}, ['parcels']],
    [
      'GeoJSON in UTM, with T-junctions',
      'data.json',
      json(named('EPSG:26912', BRICKS)),
      { borders: true },
      ['data', 'data-borders'],
    ],
  ])('for %s', async (_, name, content, options, layers) => {
    expect((await expectTilesOfBuild({ [name]: content }, options)).layers).toEqual(layers);
  });

  test.each([
    { method: 'digital-strip' },
    { method: 'sum-area', topology: 'detours' },
    { method: 'sleeve-centred' },
    { snap: 500 },
    { minArea: 400 },
  ])('with %j, whose code is loaded when needed', async (options) => {
    const { parts } = await expectTilesOfBuild({ 'data.json': json(jigsaw()) }, { maxZoom: 3, ...options });
    expect(parts.includes('figures')).toBe('minArea' in options);
  });

  test('with holes that are cut', async () => {
    const holes = Array.from({ length: 625 }, (_, n) => [1 + (n % 25) * 2, 1 + Math.floor(n / 25) * 2]);
    const sieve = feature('Polygon', [box(0, 0, 52, 52), ...holes.map(([x, y]) => box(x, y, x + 1, y + 1))]);
    const { parts } = await expectTilesOfBuild({ 'data.json': json(sieve) }, { maxZoom: 1, cutHoles: true });
    expect(parts).toEqual([]);
  });

  test('with a joined table, a filter, and a property that is computed again for dissolved features', async () => {
    const options = {
      ...{ join: 'figures.csv', on: 'code', filter: ['!=', ['get', 'code'], 'D'] },
      ...{
        dissolve: 'region',
        aggregate: ['people:sum', 'votes:sum'],
        set: { share: ['/', ['get', 'votes'], ['get', 'people']] },
      },
    };
    await expectTilesOfBuild({ 'data.json': json(FIELDS), 'figures.csv': FIGURES }, options);
  });
});

test('a File, an object and a URL give the same tiles', async () => {
  const { page, show } = await open({ 'states.json': STATES });
  const { digests } = await show('states.json', {}, ['2/0/1']);
  expect(await show(JSON.parse(STATES), {}, ['2/0/1'])).toMatchObject({ layers: ['states', 'nation'], digests });
  const fromFile = await page.evaluate((text) => window.tilesOf(new File([text], 'a.txt'), {}, ['2/0/1']), STATES);
  expect(fromFile).toMatchObject({ layers: ['states', 'nation'], digests });
});

test('an object is converted from its crs, and a table may be a File', async () => {
  const { page, show } = await open({ 'bricks.json': json(named('EPSG:26912', BRICKS)), 'figures.csv': FIGURES });
  const { digests } = await show('bricks.json', {}, ['0/0/0']);
  expect(await show(named('EPSG:26912', BRICKS), {}, ['0/0/0'])).toMatchObject({ digests });

  const byUrl = await show(FIELDS, { join: 'figures.csv', on: 'code' }, ['0/0/0']);
  const joinFile = ([data, text]) =>
    window.tilesOf(data, { layers: { data: { join: new File([text], 'f.csv'), on: 'code' } } }, ['0/0/0']);
  expect(await page.evaluate(joinFile, [FIELDS, FIGURES])).toMatchObject({ digests: byUrl.digests });
  expect(byUrl.digests).not.toEqual((await show(FIELDS, {}, ['0/0/0'])).digests);
});

test('data that is given a name goes in that layer, whatever layers it has', async () => {
  const { show } = await open({ 'states.json': STATES, 'a.zip': zipSync(PARCELS) });
  expect(await show({ us: 'states.json', plots: 'a.zip' })).toMatchObject({ layers: ['us', 'plots'] });
});

test('GeoJSON in degrees loads no part, and CSV only its own', async () => {
  const zoomed = { ...FIELDS.features[0], tippecanoe: { minzoom: 3 } };
  const geojson = named('urn:ogc:def:crs:OGC:1.3:CRS84', collection([zoomed, ...jigsaw().features]));
  const { show, parts } = await open({ 'a.json.gz': gzipSync(`\ufeff${json(geojson)}`), 'towns.csv': TOWNS });
  expect(await show('a.json.gz', { borders: true, labels: true }, ['0/0/0', '9/256/255'])).toMatchObject({
    features: 26,
  });
  expect(parts).toEqual([]);
  await show('towns.csv');
  expect(parts).toContain('csv');
  expect(parts.filter((part) => /proj|systems|code|zip|shapefile|flatgeobuf|topojson|rules|set/.test(part))).toEqual(
    [],
  );
});

test('an empty file and a bad row get a warning', async () => {
  const { show } = await open({ 'empty.json': '', 'towns.csv': `${TOWNS}Agde;;43,3;1\n` });
  expect((await show('empty.json')).warnings).toEqual([expect.stringMatching(/empty\.json has no features/)]);
  expect((await show('towns.csv')).warnings).toEqual([
    expect.stringMatching(/towns\.csv, line 4: the column "lon" holds nothing/),
  ]);
});

function withWrongByte(zip) {
  const at = Buffer.from(zip).indexOf('44000');
  return zip.with(at, 0x35);
}

test.each([
  [
    'a GeoPackage',
    fixture('two.gpkg.gz'),
    /is GeoPackage, which is not read in a browser;.* GeoJSON, TopoJSON, Shapefile, FlatGeobuf or CSV$/,
  ],
  ['Parquet', 'PAR1', /is GeoParquet, which is not read in a browser/],
  ['KML', '<kml/>', /is KML, which is not read in a browser/],
  ['a web page', '<!doctype html><html>', /is XML or a web page/],
  ['a .shp by itself', fixture('parcels.shp'), /is one part of a Shapefile; zip it with its \.dbf/],
  ['a zip that is cut short', zipSync(PARCELS).subarray(0, 300), /damaged or cut short/],
  [
    'a zip with a changed digit',
    withWrongByte(zipSync({ 'a.csv': Buffer.from(TOWNS) }, { level: 0 })),
    /a\.csv is damaged/,
  ],
  ['FlatGeobuf that is cut short', fixture('parcels.fgb').subarray(0, -20), /ends too soon/],
  ['CSV with an open quote', `${TOWNS}"Agde;3;43;1`, /line 4: a quote opens in this row/],
  ['CSV that is not UTF-8', iconv.encode(TOWNS, 'latin1'), /line 2: the text near .* is not UTF-8/],
  ['an unknown system', json(named('EPSG:1', BRICKS)), /"EPSG:1" cannot be converted/],
])('%s is refused, with the reason', async (_, content, reason) => {
  const { show } = await open({ file: content });
  expect((await show('file')).message).toMatch(reason);
});

test.each([
  ['a reader', 'csv', TOWNS],
  ['proj4', 'proj4', json(named('EPSG:26912', BRICKS))],
  ['a table of systems', 'codes', json(named('EPSG:26912', BRICKS))],
])('if %s cannot be loaded, the error names the part and its address', async (_, part, content) => {
  const sendOthers = ({ url }, response) =>
    url.includes(`/${part}-`)
      ? response.writeHead(404).end()
      : response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(readFileSync(join(PROJECT_ROOT, url)));
  const { show } = await open({ file: content }, { '/dist/maplibre/parts/': sendOthers });
  expect(await show('file')).toEqual({
    code: 'INPUT_UNREADABLE',
    message: expect.stringMatching(`^cannot load Dovetile's part "${part}-.+" from http://127.+/dist/maplibre/parts/`),
  });
});
