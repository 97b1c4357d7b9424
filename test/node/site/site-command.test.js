import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { build } from '../../../dist/node.js';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { writeSiteFolder } from '../../../src/node/site/site-folder.ts';
import { scratch } from '../../support/scratch.js';
import { HOME } from '../../support/shapes.js';
import { dovetile } from '../cli/run.js';
import { square } from '../serve/serving.js';

async function folderWith(outputs = ['a.pmtiles'], files = {}) {
  const folder = scratch(files);
  const inputs = [{ geojson: square({ crop: 'oats', people: 3 }), layer: 'fields' }];
  for (const output of outputs) await build({ inputs, output: folder.path(output), maxZoom: 6, threads: 1 });
  const read = (name) => readFileSync(folder.path(name), 'utf8');
  return { ...folder, read, site: (args) => dovetile(`site ${args}`, folder.root) };
}

/** Each file's content, by its path. */
function snapshot(root) {
  const names = readdirSync(root, { recursive: true }).sort();
  return names.map((name) => [name, statSync(join(root, name)).isFile() && readFileSync(join(root, name), 'base64')]);
}

async function homeTileOf(path) {
  const tileset = await openTileset(path);
  return tileset.tile(HOME.z, HOME.x, HOME.y).finally(() => tileset.close());
}

test('the manual names every flag', () => {
  const page = readFileSync(new URL('../../../docs/publishing.md', import.meta.url), 'utf8');
  const flags = dovetile('site --help').stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  expect(flags.filter((flag) => !new RegExp(`^\\| .*\`${flag}[\` ]`, 'm').test(page))).toEqual(['--help']);
});

test('a site holds the archive as it is, the fonts of its style and their licences, and is the same each time', async () => {
  const { site, path, read, list } = await folderWith();
  expect(site('a.pmtiles -o new/site')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^Wrote new\/site .*17 files/),
  });
  expect(list('new/site')).toEqual(['index.html', 'map.json', 'style.json', 'tiles', 'viewer']);
  expect(readFileSync(path('new/site/tiles/a.pmtiles'))).toEqual(readFileSync(path('a.pmtiles')));
  for (const { url } of JSON.parse(read('new/site/style.json'))['font-faces'].Inter)
    expect(read(`new/site/${url}`)).toMatch(/^wOF2/);
  for (const terms of ['SIL OPEN FONT LICENSE', 'MapLibre contributors', 'pmtiles', 'ColorBrewer']) {
    expect(read('new/site/viewer/LICENSES.txt')).toContain(terms);
  }
  expect(site('a.pmtiles -o again -q').stdout).toBe('');
  expect(snapshot(path('again'))).toEqual(snapshot(path('new/site')));
});

test('MBTiles, folders and Brotli become gzipped archives, under names that cannot clash', async () => {
  const { site, path, list, read } = await folderWith(['A.mbtiles', 'a']);
  const plain = await homeTileOf(path('a'));
  mkdirSync(path(`br/a/${HOME.z}/${HOME.x}`), { recursive: true });
  writeFileSync(path(`br/a/${HOME.z}/${HOME.x}/${HOME.y}.pbf.br`), brotliCompressSync(plain.bytes));
  expect(site('A.mbtiles a br/a -o site')).toMatchObject({ status: 0, stderr: '' });
  expect(list('site/tiles')).toEqual(['a-2.pmtiles', 'a.pmtiles', 'a_2.pmtiles']);
  expect(Object.keys(JSON.parse(read('site/style.json')).sources)).toEqual(['A', 'a', 'a-2']);
  const { bytes } = await homeTileOf(path('A.mbtiles'));
  for (const name of list('site/tiles')) {
    expect(Buffer.from((await homeTileOf(path(`site/tiles/${name}`))).bytes)).toEqual(Buffer.from(bytes));
  }
});

test('a site is replaced only with --force, leaves no old tile, and keeps the files beside it', async () => {
  const { site, list, read } = await folderWith(['a.pmtiles', 'b.pmtiles'], { 'site/CNAME': 'example.com' });
  expect(site('a.pmtiles -o site --no-range-requests').status).toBe(0);
  expect(site('b.pmtiles -o site')).toMatchObject({
    status: 1,
    stderr: 'error: site holds a site; use --force to replace it\n',
  });
  expect(site('b.pmtiles -o site --force').status).toBe(0);
  expect(site('site/tiles/b.pmtiles -o site --force --title Again').status).toBe(0);
  expect([list('site/tiles'), read('site/CNAME'), list('site').length]).toEqual([['b.pmtiles'], 'example.com', 6]);
  expect(read('site/index.html')).toContain('<title>Again</title>');
});

test.each([
  ['index.html', false],
  ['style.json', false],
  ['tiles/a.pmtiles', false],
  ['tiles', false],
  ['index.html', true],
  ['viewer/logo.png', true],
  ['tiles/a/notes.txt', true],
])('a foreign %s is never replaced (in a site: %s)', async (file, isInSite) => {
  const { site, path, root } = await folderWith(['a.pmtiles'], isInSite ? {} : { [`site/${file}`]: '' });
  if (isInSite) site('a.pmtiles -o site --no-range-requests');
  writeFileSync(path(`site/${file}`), 'mine');
  const before = snapshot(root);
  expect(site('a.pmtiles -o site --force')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`holds ${file}, which`),
  });
  expect(snapshot(root)).toEqual(before);
});

test.each([
  [
    'a.pmtiles -o new/site --color-by corp',
    2,
    '--color-by: no layer has the property "corp"; choose one of crop, people',
  ],
  ['a.pmtiles -o new/site --label-by corp', 2, '--label-by: no layer has the property "corp"'],
  ['a.pmtiles -o new/site --color-by crop --color-as classes', 2, '"crop" is not a number'],
  ['a.pmtiles -o new/site --color-as classes', 2, 'add --color-by'],
  ['a.pmtiles missing.pmtiles -o new/site', 1, 'missing.pmtiles: cannot read the tileset'],
  ['a.geojson -o new/site', 1, 'dovetile build a.geojson -o'],
  ['a.pmtiles -o a.geojson', 1, 'a.geojson exists and is not a folder'],
  ['a.pmtiles -o site.pmtiles', 2, 'a site is a folder'],
  ['a -o a', 1, 'a is also an input'],
  ['a.pmtiles damaged -o new/site --no-range-requests', 1, 'tile 7/0/0 is damaged'],
])('site %s is refused, and writes nothing', async (args, status, message) => {
  const { site, root, path } = await folderWith(['a.pmtiles', 'a', 'damaged'], { 'a.geojson': '{}' });
  mkdirSync(path('damaged/7/0'), { recursive: true });
  writeFileSync(path('damaged/7/0/0.pbf'), Buffer.from([0x1f, 0x8b, 1, 2, 3]));
  const before = snapshot(root);
  expect(site(args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(snapshot(root)).toEqual(before);
});

test('a site that cannot be moved into place puts the old one back', async () => {
  const { site, root, path } = await folderWith();
  site('a.pmtiles -o site');
  const before = snapshot(root);
  const withNoPage = async (draft) => mkdirSync(join(draft, 'viewer'));
  await expect(writeSiteFolder(path('site'), true, withNoPage)).rejects.toMatchObject({ code: 'OUTPUT_UNWRITABLE' });
  expect(snapshot(root)).toEqual(before);
});
