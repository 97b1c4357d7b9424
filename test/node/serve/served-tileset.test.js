import { copyFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../../dist/node.js';
import { scratch } from '../../support/scratch.js';
import { handlerOf, labelOf, PATIENCE, square, squareText, TILE } from './serving.js';

const buildSquare = (output, label, maxZoom = 6) =>
  build({ inputs: [{ geojson: square({ label }), layer: 'a' }], output, maxZoom, force: true });

const expectLabel = (get, label) => expect.poll(() => labelOf(get(`/a/${TILE}`)), PATIENCE).toBe(label);

test('a watched source is reloaded each time that it is saved by renaming, and no request fails', async () => {
  const { path } = scratch({ 'a.json': squareText() });
  const reloads = [];
  const onReload = (name) => reloads.push(name);
  const { get, warnings } = await handlerOf([path('a.json')], { watch: true, cacheSize: 0, onReload });
  for (const label of ['second', 'third']) {
    writeFileSync(path('draft'), squareText(label));
    renameSync(path('draft'), path('a.json'));
    await expectLabel(get, label);
  }
  expect([reloads, warnings]).toEqual([['a', 'a'], []]);
});

test('a watched source that breaks or goes missing stays as it was, until it is mended', async () => {
  const { path } = scratch({ 'a.json': squareText() });
  const { get, warnings } = await handlerOf([path('a.json')], { watch: true });
  writeFileSync(path('a.json'), '{"type":');
  await expect.poll(() => warnings, PATIENCE).toEqual([expect.stringMatching(/^a was not reloaded: .*a\.json/)]);
  rmSync(path('a.json'));
  await expect.poll(() => warnings, PATIENCE).toHaveLength(2);
  expect(await labelOf(get(`/a/${TILE}`))).toBe('first');
  writeFileSync(path('a.json'), squareText('mended'));
  await expectLabel(get, 'mended');
});

test('a watched table is reloaded when a .prj appears beside it', async () => {
  const { path } = scratch({ 'a.csv': 'x,y\n10,20\n' });
  const { get } = await handlerOf([path('a.csv')], { watch: true });
  const west = async () => (await (await get('/a.json')).json()).bounds[0];
  expect(await west()).toBeCloseTo(10);
  writeFileSync(path('a.prj'), 'EPSG:3857');
  await expect.poll(west, PATIENCE).toBeCloseTo(0);
});

test('a joined table is watched, its flaws are warnings, and a source without its key is served as it is', async () => {
  const files = {
    'a.json': JSON.stringify(square({ k: 1 })),
    'b.json': squareText(),
    't.csv': 'k,label\n1,first\n2,x',
  };
  const { path } = scratch(files);
  const options = { watch: true, join: path('t.csv'), on: 'k' };
  const { get, warnings } = await handlerOf([path('a.json'), path('b.json')], options);
  expect(warnings).toEqual([
    expect.stringMatching(/^a: joining .*t\.csv: 1 row with no feature: "2"/),
    expect.stringMatching(/^b: no feature has the property "k"/),
  ]);
  writeFileSync(path('t.csv'), 'k,label\n1,second');
  await expectLabel(get, 'second');
});

test('a source is watched through a symbolic link, and only when asked', async () => {
  const { path } = scratch({ 'real.json': squareText() });
  symlinkSync(path('real.json'), path('a.json'));
  const [plain, watching] = [await handlerOf([path('a.json')]), await handlerOf([path('a.json')], { watch: true })];
  writeFileSync(path('real.json'), squareText('second'));
  await expectLabel(watching.get, 'second');
  expect(await labelOf(plain.get(`/a/${TILE}`))).toBe('first');
});

test.each(['a.pmtiles', 'a'])('the tileset %s is opened again when it is rebuilt', async (name) => {
  const output = scratch().path(name);
  await buildSquare(output, 'first');
  const { get } = await handlerOf([output]);
  const headers = { 'If-None-Match': (await get(`/a/${TILE}`)).headers.get('ETag') };
  await buildSquare(output, 'second', 7);
  await expectLabel(get, 'second');
  expect((await get(`/a/${TILE}`, { headers })).status).toBe(200);
  expect((await (await get('/a.json')).json()).maxzoom).toBe(7);
});

test('an archive that is being overwritten in place gives no tile until it is whole', async () => {
  const { path } = scratch();
  await buildSquare(path('a.pmtiles'), 'first');
  await buildSquare(path('b.pmtiles'), 'a longer label');
  const { get } = await handlerOf([path('a.pmtiles')], { cacheSize: 0 });
  await get(`/a/${TILE}`);
  writeFileSync(path('a.pmtiles'), Buffer.alloc(5000, 1));
  expect((await get(`/a/${TILE}`)).status).toBe(503);
  copyFileSync(path('b.pmtiles'), path('a.pmtiles'));
  await expectLabel(get, 'a longer label');
});
