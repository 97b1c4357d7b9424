import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratch } from '../../../support/scratch.js';
import { BIN } from '../../cli/run.js';
import { read, readInputs } from './read.js';
import { SAMPLES } from './samples.js';

test.each(Object.entries(SAMPLES))('%s is told by its content, gzipped or not', async (name, content) => {
  const { geometries } = await read({ [name]: content });
  expect(geometries.length).toBeGreaterThan(0);
  for (const files of [{ 'a.json': content }, { 'a.shp': content }, { a: gzipSync(content) }]) {
    expect((await read(files)).geometries).toEqual(geometries);
  }
});

test.each(['a.geojson', 'a.csv', 'a.gpkg', 'a.zip'])('%s gives the same tile on standard input', (name) => {
  const { root, path } = scratch({ [name]: SAMPLES[name] });
  const build = (input, output) => {
    const args = [BIN, 'build', input, '-o', output, '-z', '0', '-l', 'a'];
    expect(spawnSync(process.execPath, args, { cwd: root, input: SAMPLES[name] }).status).toBe(0);
    return readFileSync(path(`${output}/0/0/0.pbf`));
  };
  expect(build('-', 'piped')).toEqual(build(name, 'named'));
});

test('standard input cannot be given twice', async () => {
  await expect(readInputs(['-', '-'])).rejects.toMatchObject({ code: 'BAD_OPTION' });
});

test.each([
  ['a web page', '<!doctype html>', 'XML or a web page'],
  ['a 7z archive', Buffer.from('7z\xbc\xaf\x27\x1c\0\x04', 'latin1'), 'unpack it first'],
  ['a tileset', 'PMTiles\x03', 'is a tileset'],
  ['a picture', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0', 'latin1'), 'in no format'],
  ['prose', 'Not found', 'neither GeoJSON nor a table'],
])('%s is refused for what it is', async (_, content, message) => {
  await expect(read({ 'a.geojson': content })).rejects.toThrow(message);
});

test('an empty file with the ending of a binary format is refused as damaged', async () => {
  await expect(read({ 'a.gpkg': '' })).rejects.toThrow('does not start as a GeoPackage does');
});

test.each([{ crs: 'EPSG:1' }, { crs: 2154 }, { encoding: 'runes' }, { delimiter: ';;' }, { sourceLayers: 'a' }])(
  '%j is a bad option',
  async (options) => {
    await expect(read({ a: SAMPLES['a.csv'] }, options)).rejects.toMatchObject({ code: 'BAD_OPTION' });
  },
);

test('a URL is named for what it is', async () => {
  await expect(readInputs(['https://example.invalid/a.geojson'])).rejects.toThrow('is a URL; download it first');
});
