import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../../src/node/build/build.ts';
import { cells } from '../../support/coverage.js';
import { scratch } from '../../support/scratch.js';
import { feature } from '../../support/shapes.js';

const lines = (features) => features.map((one) => JSON.stringify(one)).join('\n');

function project(features = cells(6, 6)) {
  const folder = scratch({ 'a.geojsonl': lines(features) });
  const options = { inputs: [folder.path('a.geojsonl')], output: folder.path('a.pmtiles'), minZoom: 5, maxZoom: 7 };
  return { ...folder, options: { ...options, threads: 1, memory: 50_000 } };
}

/** Runs a build up to the first event that `isThere` accepts. */
async function interrupt(options, isThere) {
  const controller = new AbortController();
  const onProgress = (progress) => {
    if (!isThere(progress)) return;
    controller.abort(new Error('enough'));
    controller.signal.throwIfAborted();
  };
  await expect(build({ ...options, signal: controller.signal, onProgress })).rejects.toThrow('enough');
}

test.each([
  'sort',
  'gather',
  'heal',
  'join',
  'contribute',
  'show',
  'recut',
  'overlay',
  'simplify',
  'round',
  'assemble',
  'finishing',
])('a build that stops in the step %s goes on from there', async (stop) => {
  const {
    options: plain,
    path,
    list,
  } = project(cells(4, 3).map((cell, n) => ({ ...cell, tippecanoe: { minzoom: 5 + (n % 2) } })));
  const options = { ...plain, snap: 1, borders: true, minArea: 300, maxTileBytes: 500 };
  await build({ ...options, memory: undefined, output: path('whole.pmtiles') });
  await interrupt(options, ({ stage, step, finished }) => stage === stop || (step === stop && finished === 1));

  const events = [];
  const { pieces } = await build({ ...options, resume: true, onProgress: (progress) => events.push(progress) });
  expect(pieces).toBeGreaterThan(2);
  expect(events.map(({ stage }) => stage)).not.toContain('reading');
  const first = events.find(({ stage, finished, total }) => stage === 'pieces');
  expect(first).toEqual(stop === 'finishing' ? undefined : expect.objectContaining({ step: stop, finished: 1 }));
  expect(readFileSync(path('a.pmtiles')).equals(readFileSync(path('whole.pmtiles')))).toBe(true);
  expect(list()).toEqual(['a.geojsonl', 'a.pmtiles', 'whole.pmtiles']);
});

test('another format, with the pieces kept elsewhere, is what memory gives', async () => {
  const { options, path, list } = project();
  await build({ ...options, output: path('whole.mbtiles'), tileFormat: 'mlt', memory: undefined });
  await build({ ...options, output: path('divided.mbtiles'), tileFormat: 'mlt', tempDir: path('temp') });
  expect(readFileSync(path('divided.mbtiles')).equals(readFileSync(path('whole.mbtiles')))).toBe(true);
  expect(list('temp')).toEqual([]);
});

test('a fault in the input, or nothing to draw, leaves no work behind', async () => {
  const broken = project([...cells(6, 6), feature('Point', ['x', 0])]);
  await expect(build({ ...broken.options, strict: true })).rejects.toThrow(/line 37/);
  expect(broken.list()).toEqual(['a.geojsonl']);
  const hidden = project(cells(6, 6).map((cell) => ({ ...cell, tippecanoe: { minzoom: 9 } })));
  await expect(build(hidden.options)).rejects.toThrow(/nothing to draw/);
  expect(hidden.list()).toEqual(['a.geojsonl']);
});

test.each([
  [{ topology: 'detours' }, '--topology detours'],
  [{ method: 'sleeve-centred' }, '--method sleeve-centred'],
])('%j is refused for a source that does not fit', async (given, flag) => {
  const { options, list } = project();
  await expect(build({ ...options, ...given })).rejects.toThrow(`${flag} needs the whole source`);
  expect(list()).toEqual(['a.geojsonl']);
});

test.each([{ topology: 'detours' }, { method: 'sleeve-centred' }])(
  '%j needs more memory than a source in one piece does',
  async (given) => {
    const { options } = project();
    let memory = options.memory;
    while ((await build({ ...options, memory, force: true })).pieces) memory *= 2;
    await expect(build({ ...options, ...given, memory, force: true })).rejects.toThrow('does not fit in --memory');
    const summary = await build({ ...options, ...given, memory: 3 * memory, force: true });
    expect(summary.zooms).toHaveLength(3);
  },
);

test('a temporary folder that cannot be used is refused before anything spills', async () => {
  const { options, path } = project();
  const tempDir = path('a.geojsonl/temp');
  await expect(build({ ...options, memory: undefined, tempDir })).rejects.toThrow(/work folder .*: not a directory/);
});

test('a second build of the same output is refused, and leaves the first its work', async () => {
  const { options } = project(cells(30, 30));
  let second;
  const onProgress = ({ step }) => {
    if (step === 'join') second ??= build(options).catch((error) => error.message);
  };
  expect((await build({ ...options, onProgress })).pieces).toBeGreaterThan(1);
  expect(await second).toMatch(/is building .*a\.pmtiles already/);
});

test('a build whose folder another has taken makes no output', async () => {
  const { options, path, list } = project();
  const onProgress = ({ step, finished }) => {
    const folder = list().find((name) => name.startsWith('dovetile-'));
    if (step === 'assemble' && finished === 0) rmSync(path(`${folder}/owners`), { recursive: true });
  };
  await expect(build({ ...options, onProgress })).rejects.toThrow(/taken by another build/);
  expect(list()).not.toContain('a.pmtiles');
});

test('GeoJSON in memory cannot be told to be unchanged, so its build is not resumed', async () => {
  const { options } = project();
  const inputs = [{ layer: 'a', geojson: { type: 'FeatureCollection', features: cells(6, 6) } }];
  await interrupt({ ...options, inputs }, ({ step }) => step === 'join');
  await expect(build({ ...options, inputs, resume: true })).rejects.toThrow(/only files can be told to be unchanged/);
});
