// The commands' own flags and exit statuses. options.test.js has the flags that shape a tileset, and routes.test.js
// those of serve.
import { readdirSync, readFileSync } from 'node:fs';
import { simplifyGeoJson } from 'dovetile';
import { build } from 'dovetile/node';
import { expect, test } from 'vitest';
import { bricks, collection, FARM, jigsaw, wiggles } from './sources.js';
import { decode, dovetile, FARM_FILES, folderWith, MANIFEST, refusingRedis, tilesIn } from './user.js';

const SILENT = { status: 0, stdout: '', stderr: '' };

test.each(['--version', '-V'])("%s prints the package's version", async (flag) => {
  expect(await dovetile(flag)).toEqual({ ...SILENT, stdout: `${MANIFEST.version}\n` });
});

test.each([
  ['--help', 'simplify'],
  ['-h', 'simplify'],
  ['help build', '--output'],
  ['worker --help', '--redis'],
])('%s prints help', async (line, word) => {
  expect(await dovetile(line)).toEqual({ ...SILENT, stdout: expect.stringContaining(word) });
});

test.each([
  [2, 'unknown'],
  [2, 'build fields.geojson'],
  [2, 'build fields.geojson -o out --unknown'],
  [2, 'build fields.geojson -o out --threads 0'],
  [2, 'build --config unknown.json'],
  [2, 'serve fields.geojson -p 0 --cache-size -1'],
  [2, 'serve fields.geojson -p 0 --threads 0'],
  [2, 'worker'],
  [1, 'build absent.geojson -o out'],
  [1, 'build fields.geojson -o junk.pmtiles'],
  [1, 'inspect junk.pmtiles'],
  [1, 'simplify fields.geojson -o roads.geojson -z 1'],
])('the status is %i, with the cause on standard error, for: %s', async (status, line) => {
  const unknown = { inputs: ['fields.geojson'], output: 'out', unknown: 1 };
  const { root } = folderWith({ ...FARM_FILES, 'junk.pmtiles': 'junk', 'unknown.json': unknown });
  expect(await dovetile(line, root)).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^error: /) });
});

test('build reads standard input, and prints a summary', async () => {
  const { root, at } = folderWith();
  const result = await dovetile('build - -l fields -o tiles -z 0', root, JSON.stringify(FARM.fields));
  expect(result).toEqual({ ...SILENT, stdout: expect.stringContaining('Wrote tiles') });
  expect(decode(tilesIn(at('tiles'))['0/0/0']).fields).toHaveLength(2);
});

test.each(['--force --quiet --threads 2', '-f -q', '-c config.json'])(
  'build %s replaces an archive in silence',
  async (flags) => {
    const { root, at } = folderWith({
      ...FARM_FILES,
      'out.pmtiles': 'earlier',
      'config.json': { force: true, quiet: true, threads: 1 },
    });
    expect(await dovetile(`build fields.geojson -o out.pmtiles -z 0 ${flags}`, root)).toEqual(SILENT);
    expect(readFileSync(at('out.pmtiles'), 'latin1')).toMatch(/^PMTiles/);
  },
);

test("a config file's paths count from itself, a flag replaces its key, and other commands' keys are passed over", async () => {
  const others = {
    port: 1,
    host: 'localhost',
    publicUrl: '/a',
    watch: true,
    cacheSize: 1,
    maxAge: 1,
    key: 'name',
    limit: 1,
    fineLastZoom: true,
    json: true,
  };
  const { root, at } = folderWith({
    ...FARM_FILES,
    'in/config.json': { inputs: ['../fields.geojson'], output: 'tiles', maxZoom: 5, ...others },
  });
  expect(await dovetile('build -c in/config.json -z 0 --gzip', root)).toMatchObject({ status: 0 });
  expect(Object.keys(tilesIn(at('in/tiles')))).toEqual(['0/0/0']);
  expect(readFileSync(at('in/tiles/0/0/0.pbf'))[0]).toBe(0x1f);
});

test.each(['--memory 100K --temp-dir work --resume', '-c config.json'])(
  'build %s works in pieces, and refuses those of another build',
  async (flags) => {
    const { root, at } = folderWith({
      'cells.geojson': jigsaw(3),
      'config.json': { memory: '100K', tempDir: 'work', resume: true },
    });
    const line = `build cells.geojson -o out.pmtiles -z 1 -f --threads 1 ${flags}`;
    expect(await dovetile(line, root)).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d+ pieces/) });

    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === 'pieces' && stop.abort();
    const other = { inputs: [at('cells.geojson')], output: at('out.pmtiles'), maxZoom: 2, force: true, threads: 1 };
    await expect(
      build({ ...other, memory: 100_000, tempDir: at('work'), signal: stop.signal, onProgress }),
    ).rejects.toThrow();
    expect(await dovetile(line, root)).toMatchObject({ status: 1, stderr: expect.stringContaining('resume') });
    expect(readdirSync(at('work'))).toHaveLength(1);
  },
);

test.each([
  'build fields.geojson -o out --redis URL --work-dir .',
  'build fields.geojson -o out -c config.json',
  'worker --redis URL --work-dir . --threads 1 --quiet',
  'worker --redis URL -q',
])('%s gets as far as Redis, and exits with 1 if that refuses', async (line) => {
  const redis = await refusingRedis();
  const { root } = folderWith({ ...FARM_FILES, 'config.json': { redis, workDir: '.' } });
  const result = await dovetile(line.replace('URL', redis), root);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(`127.0.0.1:${new URL(redis).port}`) });
});

/** A snapped tileset of zooms 7 and 8, whose source has since had a property changed. */
async function changedBricks() {
  const withExtra = (extra) =>
    collection(bricks().features.map((one) => ({ ...one, properties: { ...one.properties, extra } })));
  const folder = folderWith({ 'bricks.geojson': withExtra(2) });
  await build({
    inputs: [{ geojson: withExtra(1), layer: 'bricks' }],
    output: folder.at('tiles'),
    minZoom: 7,
    maxZoom: 8,
    snap: 500,
  });
  return folder;
}

test.each([
  ['--min-zoom 8 --limit 4 --pixel-ratio 2 --fine-last-zoom', 8, 0.25],
  ['-Z 8 --no-fine-last-zoom', 8, 0.5],
  ['--max-zoom 7', 7, 0.5],
  ['-z 7', 7, 0.5],
])('verify %s checks zoom %i to %f pixels', async (flags, zoom, limitPixels) => {
  const { root } = await changedBricks();
  const { status, stdout } = await dovetile(
    `verify tiles --source bricks.geojson --key name --snap 500 --json ${flags}`,
    root,
  );
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 0, ok: true, zooms: [{ zoom, limitPixels }] });
});

test('verify takes its tileset, source and options from a config file', async () => {
  const { root, write } = await changedBricks();
  const options = { key: 'name', snap: 500, minZoom: 8, limit: 4, pixelRatio: 2, fineLastZoom: false, json: true };
  write('config.json', { inputs: ['bricks.geojson'], output: 'tiles', ...options });
  const { stdout } = await dovetile('verify --config config.json', root);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, zooms: [{ zoom: 8, limitPixels: 2 }] });
});

test('verify exits with 1 and names the faults that it finds', async () => {
  const { root } = await changedBricks();
  const result = await dovetile('verify tiles --source bricks.geojson --key name', root);
  expect(result).toEqual({ status: 1, stdout: expect.stringContaining('stray'), stderr: '' });
});

test.each([
  ['--min-zoom 8', 8],
  ['-Z 8', 8],
  ['--max-zoom 7', 7],
  ['-z 7', 7],
])('inspect %s counts only zoom %i', async (flags, zoom) => {
  const { root } = await changedBricks();
  expect(JSON.parse((await dovetile(`inspect tiles --json ${flags}`, root)).stdout)).toMatchObject({
    zooms: [{ zoom }],
  });
});

test('inspect prints the layers and properties that take the bytes', async () => {
  const { root } = await changedBricks();
  expect(await dovetile('inspect tiles', root)).toEqual({ ...SILENT, stdout: expect.stringMatching(/bricks.*extra/s) });
});

test.each([
  [
    '--output out.geojson --zoom 3 --method diff-area --area-tolerance 0.125 --topology off --force --quiet',
    { zoom: 3, method: 'diff-area', areaTolerance: 0.125, topology: 'off' },
  ],
  ['-o out.geojson -z 2 -f -q', { zoom: 2 }],
  ['-o out.geojson --tolerance 3000 -f -q', { tolerance: 3000 }],
])('simplify %s quietly writes what simplifyGeoJson gives', async (flags, options) => {
  const lines = wiggles(4, 128);
  const { root, json } = folderWith({ 'lines.geojson': lines, 'out.geojson': 'earlier' });
  expect(await dovetile(`simplify lines.geojson ${flags}`, root)).toMatchObject({ status: 0, stdout: '' });
  expect(json('out.geojson').features).toEqual(simplifyGeoJson(lines, options).features);
});
