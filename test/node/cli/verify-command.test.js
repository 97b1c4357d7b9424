import { rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { build, verify } from '../../../src/node.ts';
import { box, having, point, polygon, tile, toGeoJson } from '../../core/tools/verify/sketch.js';
import { scratch } from '../../support/scratch.js';
import { dovetile } from './run.js';

const SHAPES = [polygon('land', box(100, 100, 9000, 5000)), point('town', 300, 300)];
const SOURCE = JSON.stringify({ type: 'FeatureCollection', features: toGeoJson(SHAPES).shapes });

async function withTileset(name) {
  const folder = scratch({ 'shapes.geojson': SOURCE });
  const options = { tileset: folder.path(name), inputs: [folder.path('shapes.geojson')] };
  await build({ inputs: options.inputs, output: options.tileset, maxZoom: 4 });
  return { ...folder, options };
}

test('a sound tileset gets a row for each zoom, and status 0', async () => {
  const { root } = await withTileset('a.pmtiles');
  const { status, stdout } = dovetile('verify a.pmtiles --source shapes.geojson -Z 2 -z 3', root);
  expect(stdout).toMatch(
    /^zoom .* Accurate .* Seamless .*\n +2 .*( +ok){7} .*\n +3 .*\n\n.*Repeatable.*\nNo faults\.\n$/,
  );
  expect(status).toBe(0);
});

test('a bad row of the source is warned of, and fails with --strict', async () => {
  const { root } = scratch({ 'a.csv': 'lon,lat\n1,2\n3,\n' });
  dovetile('build a.csv -o a.pmtiles -z 1', root);
  const lenient = dovetile('verify a.pmtiles --source a.csv', root);
  expect(lenient).toMatchObject({ status: 0, stderr: expect.stringContaining('warning: a.csv, line 3') });
  expect(dovetile('verify a.pmtiles --source a.csv --strict', root).status).toBe(1);
});

test('the report names what was not checked, and for which layer', async () => {
  const { root, path } = scratch({ 'shapes.geojson': SOURCE });
  const inputs = [path('shapes.geojson')];
  await build({ inputs, output: path('a.pmtiles'), maxZoom: 0, independent: true, labels: true });
  const printed = (flags) => dovetile(`verify a.pmtiles --source shapes.geojson${flags}`, root).stdout;
  const stdout = printed('');
  expect(stdout).toMatch(/ ok +- +- +ok +- +ok +ok /);
  expect(stdout).toContain(
    '"shapes" is independent, so these were not checked for it: Shared, Untangled, Points stay.',
  );
  expect(stdout).toContain('"shapes-labels" is derived from another and has no source, so it was not checked.');
  expect(printed(' --shared-layer shapes')).toMatch(/( +ok){7} /);
});

test('a fault is shown with its place, in text or JSON, and gives status 1', async () => {
  const { root, path } = await withTileset('a');
  rmSync(path('a/4/8/8.pbf'));
  const text = dovetile('verify a --source shapes.geojson', root);
  expect(text.stdout).toMatch(/missing in 4\/8\/8 at 0\.82\d+, -0\.82\d+: shapes \{"k":"town"\}/);
  const json = dovetile('verify a --source shapes.geojson --key k --json -Z 4', root);
  expect(JSON.parse(json.stdout)).toMatchObject({ ok: false, zooms: [{ zoom: 4, counts: { missing: 1, seam: 1 } }] });
  expect([text.status, json.status]).toEqual([1, 1]);
});

test('the last zoom is held to an eighth only if Dovetile built it, or on request', async () => {
  const { options, path } = await withTileset('a');
  const limits = async (more) =>
    (await verify({ ...options, minZoom: 3, ...more })).zooms.map((zoom) => zoom.limitPixels);
  expect(await limits()).toEqual([0.5, 0.0625]);
  expect(await limits({ maxZoom: 3 })).toEqual([0.5]);
  expect(await limits({ fineLastZoom: false })).toEqual([0.5, 0.5]);
  for (const name of ['tiles.json', 'metadata.json']) rmSync(path(`a/${name}`));
  expect(await limits()).toEqual([0.5, 0.5]);
  expect(await limits({ fineLastZoom: true })).toEqual([0.5, 0.0625]);
});

test('digests follow the tiles, not their container', async () => {
  const [archive, folder] = [await withTileset('a.pmtiles'), await withTileset('a')];
  const digests = async ({ options }) => (await verify(options)).zooms.map(({ digest }) => digest);
  expect(await digests(folder)).toEqual(await digests(archive));
  writeFileSync(folder.path('a/4/8/8.pbf'), tile(SHAPES.slice(1)).bytes);
  expect((await digests(folder))[4]).not.toBe((await digests(archive))[4]);
});

test.each([
  [{ key: 'name' }, /no feature of the source has the property "name"; its properties include k/],
  [{ maxZoom: 9 }, /has no zoom 9; its zooms are 0 to 4/],
  [{ limitPixels: 0 }, /the limit is 0/],
  [{ pixelRatio: -1 }, /the pixel ratio is -1/],
])('%j is refused', async (wrong, message) => {
  const { options } = await withTileset('a');
  await expect(verify({ ...options, ...wrong })).rejects.toMatchObject({
    code: 'BAD_OPTION',
    message: expect.stringMatching(message),
  });
});

test.each([
  ['text', Buffer.from('<html>Not found</html>')],
  ['cut short', tile(SHAPES).bytes.subarray(0, -3)],
  ['broken gzip', gzipSync('abc').subarray(0, 12)],
])('a tile that is %s is named', async (_, bytes) => {
  const { options, path } = await withTileset('a');
  writeFileSync(path('a/4/8/8.pbf'), bytes);
  await expect(verify(options)).rejects.toMatchObject({
    code: 'BAD_TILESET',
    message: expect.stringContaining('a: tile 4/8/8 is'),
  });
});

const DISTRICTS = [
  having(polygon('a', box(100, 100, 4000, 5000)), { region: 'north', people: 1200 }),
  having(polygon('b', box(4000, 100, 9000, 5000)), { region: 'north', people: 34 }),
  ...[300, 320].map((x) => having(point(`town ${x}`, x, 300), { people: 5 })),
];
const withDistricts = (more) =>
  scratch({
    'a.geojson': JSON.stringify({ type: 'FeatureCollection', features: toGeoJson(DISTRICTS).shapes }),
    ...more,
  });

test("the build's config file is all that verify needs, and it prints the totals", () => {
  const figures = { dissolve: ['region:-2'], aggregate: ['people:sum'], cluster: 20, minArea: 1, maxTileBytes: '100k' };
  const { root } = withDistricts({
    'a.json': JSON.stringify({ inputs: ['a.geojson'], output: 'a.pmtiles', maxZoom: 4, ...figures }),
  });
  dovetile('build --config a.json', root);
  const { status, stdout } = dovetile('verify --config a.json', root);
  expect(stdout).toMatch(/Seamless +Totals .*\n +0 .*( +ok){8} /);
  expect(stdout).toContain('In the polygons of layer "a", "people" adds up to all 1,234 at zooms 0-4.');
  expect(stdout).toContain(
    'Layer "a" has its small faces merged at zooms 0-4, so these were checked only in part: Accurate,',
  );
  expect(status).toBe(0);
});

test.for([
  ['--dissolve region', '--dissolve or -M'],
  ['--cluster 20', '--cluster'],
  ['--point-spacing 20', '--point-spacing'],
  ['--min-area 900', '--min-area'],
])('a tileset that is built with %s gets a hint, unless verify is given that too', ([flags, named]) => {
  const { root } = withDistricts();
  dovetile(`build a.geojson -o a.pmtiles -z 2 ${flags}`, root);
  const verifyWith = (more) => dovetile(`verify a.pmtiles --source a.geojson${more}`, root);
  expect(verifyWith('')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`seems to be built with ${named};`),
  });
  expect(verifyWith(` ${flags}`)).toMatchObject({ status: 0, stderr: '' });
});
