import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TileIndex } from '../../../src/index.ts';
import { build } from '../../../src/node/build/build.ts';
import { LEAST_BYTES } from '../../../src/node/build/threads/read-in-threads.ts';
import { verify } from '../../../src/node/tools/verify.ts';
import { cells } from '../../support/coverage.js';
import { scratch } from '../../support/scratch.js';
import { HOME } from '../../support/shapes.js';

const lines = (features) => features.map((one) => JSON.stringify(one)).join('\n');
const districts = (across, down, note) =>
  cells(across, down).map((cell, code) => ({ ...cell, properties: { code, note } }));
const padded = (code) => `${code}`.padStart(4, '0');
const rowsFor = (features) => features.map(({ properties: { code } }) => ({ code: padded(code + 2), n: code }));
const csv = (rows) => `code,n\n${rows.map(({ code, n }) => `${code},${n}`).join('\n')}`;
const shaping = { on: 'code', set: { half: ['/', ['get', 'n'], 2] }, exclude: ['note'], minZoom: 5, maxZoom: 5 };

test('tiles, reports and warnings are the same on one thread, on several and in pieces', async () => {
  const features = districts(40, 30, 'x'.repeat(4000));
  const rows = rowsFor(features);
  // This key is like that of a feature which another thread reads.
  features[1190].properties.code = '07';
  const { path } = scratch({ 'a.json': lines(features) + '\n'.repeat(LEAST_BYTES), 'b.csv': csv(rows) });
  const results = [];
  for (const placement of [{ threads: 1 }, { threads: 2 }, { threads: 1, memory: 1000 }]) {
    const options = { inputs: [path('a.json')], output: path('out.pmtiles'), join: path('b.csv'), force: true };
    const { joins, warnings, pieces } = await build({ ...options, ...shaping, ...placement });
    expect(pieces !== undefined).toBe('memory' in placement);
    results.push({ joins, warnings: warnings.slice(0, 2), bytes: readFileSync(options.output).toString('base64') });
  }
  expect(results[0].joins).toMatchObject([
    {
      matchedFeatures: 1196,
      unmatchedFeatures: { count: 4, examples: ['0', '07', '1', '7'] },
      unmatchedRows: { count: 4, examples: ['0007', '1190', '1200', '1201'] },
      looseMatches: { count: 997 },
      ambiguousFeatures: { count: 2 },
    },
  ]);
  expect(results[0].warnings[1]).toContain('"half" for 4 features');
  expect(results.slice(1)).toEqual([results[0], results[0]]);
});

test('a resumed build has the report, and is refused if the table has changed', async () => {
  const features = districts(3, 3);
  const { path } = scratch({ 'a.json': lines(features), 'b.csv': csv(rowsFor(features)) });
  const options = {
    inputs: [path('a.json')],
    output: path('out'),
    join: path('b.csv'),
    force: true,
    threads: 1,
    memory: 1000,
    ...shaping,
  };
  const interrupt = () => {
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === 'pieces' && stop.abort();
    return expect(build({ ...options, signal: stop.signal, onProgress })).rejects.toThrow(/abort/);
  };
  await interrupt();
  const stages = [];
  const { joins } = await build({ ...options, resume: true, onProgress: ({ stage }) => stages.push(stage) });
  expect(stages).not.toContain('reading');
  expect(joins).toMatchObject([{ matchedFeatures: 7, unmatchedRows: { count: 2, examples: ['0009', '0010'] } }]);
  await interrupt();
  writeFileSync(path('b.csv'), 'code,n\n1,1');
  await expect(build({ ...options, resume: true })).rejects.toThrow(/has changed, at the table to join/);
});

test('TileIndex gives the tiles and the report of a build, and the build verifies', async () => {
  const geojson = { type: 'FeatureCollection', features: districts(3, 3) };
  const layers = { a: { join: rowsFor(geojson.features) }, b: { from: 'a', filter: ['>', ['get', 'code'], 4] } };
  const options = { ...shaping, minZoom: HOME.z, maxZoom: HOME.z, round: ['half:0'], layers };
  const { path } = scratch();
  const inputs = [{ geojson, layer: 'a' }];
  const { joins, warnings } = await build({ ...options, inputs, output: path('out') });
  const index = new TileIndex({ a: geojson }, options);
  const { z, x, y } = HOME;
  expect(Buffer.from(index.getTileBytes(z, x, y))).toEqual(readFileSync(path(`out/${z}/${x}/${y}.pbf`)));
  expect(index.getTile(z, x, y).features.map(({ layer, tags }) => ({ layer, ...tags }))).toContainEqual({
    layer: 'b',
    code: 7,
    n: 5,
    half: 3,
  });
  expect([index.joins, index.warnings]).toEqual([joins, warnings]);
  expect((await verify({ ...options, inputs, tileset: path('out') })).ok).toBe(true);
});

test('a table is never replaced by the output', async () => {
  const { path } = scratch({ 'a.json': lines(districts(1, 1)), 'b.mbtiles': 'code,n\n0,1' });
  const options = { inputs: [path('a.json')], output: path('b.mbtiles'), force: true, on: 'code' };
  await expect(build({ ...options, layers: { a: { join: path('b.mbtiles') } } })).rejects.toThrow(/also an input/);
});
