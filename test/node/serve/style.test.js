import { writeFileSync } from 'node:fs';
import { validateStyleMin } from '@maplibre/maplibre-gl-style-spec';
import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { handlerOf, labelOf, PATIENCE, square, squareText, TILE } from './serving.js';

test.each(['a b', 'viewer'])('the style of "%s" is valid, and its tiles and fonts are where it says', async (name) => {
  const inputs = [{ geojson: square({ label: 'first' }), layer: 'a', name }];
  const { get, fetch } = await handlerOf(inputs, { basePath: '/tiles' });
  const style = await (await get(`/tiles/${encodeURIComponent(name)}/style.json`)).json();
  expect(validateStyleMin(style)).toEqual([]);
  expect(await labelOf(fetch(new Request(style.sources[name].tiles[0].replace('{z}/{x}/{y}.mvt', TILE))))).toBe(
    'first',
  );
  for (const { url } of style['font-faces'].Inter) {
    expect((await fetch(new Request(url))).headers.get('Content-Type')).toBe('font/woff2');
  }
});

test('a style takes the choices of the page, and refuses a property that is not there', async () => {
  const { get } = await handlerOf([{ geojson: square({ crop: 'oats' }), layer: 'a' }]);
  expect(await (await get('/a/style.json')).text()).not.toContain('oats');
  expect(await (await get('/a/style.json?color-by=crop')).text()).toContain('oats');
  const refusal = await get('/a/style.json?color-by=corp');
  expect([refusal.status, await refusal.text()]).toEqual([400, expect.stringContaining('choose one of crop')]);
  expect((await get('/b/style.json')).status).toBe(404);
});

test('/health tells of a broken save until it is mended, and not where the file is', async () => {
  const { path, root } = scratch({ 'a.json': squareText() });
  const { get } = await handlerOf([path('a.json')], { watch: true });
  const health = async () => (await get('/health')).json();
  const sound = await health();
  writeFileSync(path('a.json'), '{"type":');
  const error = expect.stringMatching(/^a\.json/);
  await expect.poll(health, PATIENCE).toEqual({ status: 'ok', tilesets: [{ ...sound.tilesets[0], error }] });
  expect(JSON.stringify(await health())).not.toContain(root);
  writeFileSync(path('a.json'), squareText('second'));
  await expect.poll(async () => Object.keys((await health()).tilesets[0]), PATIENCE).toEqual(['name', 'version']);
});
