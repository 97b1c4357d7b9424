import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { dot, layer, mvt, read } from '../tools/merge/tiles.js';
import { dovetile } from './run.js';

const towns = (code) => mvt(layer('towns', [dot('5 5', { code, cases: 1, note: 'x' })]), layer('wells', [dot('6 6')]));
const files = {
  'a/1/0/0.pbf': towns('a'),
  'a/1/1/0.pbf': towns('b'),
  'b/2/0/0.pbf': towns('c'),
  'week.csv': 'code;cases\na;1\nb;2,5\n',
};

test("next week's figures go into the tiles, and diff lists the one to purge", () => {
  const { root } = scratch(files);
  expect(dovetile('merge a -o new.mbtiles --join week.csv --on code', root)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Joined week.csv on "code" to 2 features in layer towns.\nWrote new.mbtiles/),
    stderr: '',
  });
  expect(dovetile('diff a new.mbtiles', root)).toMatchObject({
    status: 0,
    stdout: '1/1/0\n',
    stderr: '1 tile: 1 changed, 0 added, 0 removed.\n',
  });
  expect(dovetile('diff a a -q', root)).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test('the flags reach the merge', async () => {
  const { root, path } = scratch(files);
  const flags =
    '--bbox -170,70,-100,80 -Z 1 -l towns -l wells -L wells -R towns=t -x note -j ["has","code"] --no-overzoom -A Me -q';
  expect(dovetile(`merge a b -o out --gzip ${flags}`, root)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('warning: a ends at zoom 1'),
  });
  const { tiles, stored, metadata } = await read(path('out'));
  const tileOf = (code) => ({ t: [dot('5 5', { code, cases: 1 })] });
  expect(tiles).toEqual({ '1/0/0': tileOf('a'), '2/0/0': tileOf('c') });
  expect([stored['1/0/0'][0], metadata.attribution]).toEqual([0x1f, 'Me']);
});

test.each([
  ['merge a', 2, '--output'],
  ['merge a -o out.zip', 2, 'unknown ending'],
  ['merge a -o b', 1, 'no part of a tileset'],
  ['merge week.csv -o out', 1, 'week.csv: this is neither a PMTiles 3 archive'],
  ['diff a', 2, 'missing required argument'],
  ['diff a c.pmtiles', 1, 'c.pmtiles: cannot read the tileset'],
])('"%s" fails with status %i', (args, status, message) => {
  expect(dovetile(args, scratch(files).root)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test.each(['merge', 'diff'])('the page on merging names every flag of %s', (command) => {
  const page = readFileSync(new URL('../../../docs/merging.md', import.meta.url), 'utf8');
  const flags = dovetile(`${command} --help`).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  expect(flags.filter((flag) => !new RegExp(`\`${flag}[\` ]`).test(page))).toEqual(['--help']);
});
