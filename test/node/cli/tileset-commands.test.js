import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { box, point, polygon } from '../../support/shapes.js';
import { BIN, dovetile } from './run.js';

const lines = (...features) => features.map((feature) => JSON.stringify(feature)).join('\n');
const town = (x, name, pop) => ({ ...point([x, 50]), properties: { name, pop } });
const files = {
  'map/a.json': lines(polygon(box(10, 10, 100, 100))),
  'map/b.json': lines(town(20, 'Ash', 5), town(60, 'Oak', 50)),
  'map/config.json': JSON.stringify({
    inputs: ['a.json', { path: 'b.json', layer: 'towns' }],
    output: 'out.mbtiles',
    minZoom: 5,
    maxZoom: 6,
    attribution: '© A farm',
    layers: { towns: { minZoom: 6, filter: ['>', ['get', 'pop'], 10], include: ['name'] } },
  }),
};

test('one config file builds and verifies, and inspect shows the result', () => {
  const { root } = scratch(files);
  expect(dovetile('build -c map/config.json', root)).toMatchObject({
    stdout: expect.stringContaining('1 feature left out by the filter'),
    stderr: '',
  });
  expect(dovetile('verify -c map/config.json', root)).toMatchObject({ status: 0, stderr: '' });
  expect(dovetile('inspect map/out.mbtiles', root).stdout).toMatch(/MBTiles.*© A farm.*layer towns.*property name/s);
  expect(JSON.parse(dovetile('inspect map/out.mbtiles --json', root).stdout).zooms).toHaveLength(2);
  const { features } = JSON.parse(dovetile('inspect map/out.mbtiles 6/33/22', root).stdout);
  expect(features.map(({ properties }) => properties)).toEqual([{}, { name: 'Oak' }]);
});

test("a config file's inputs are served as one tileset", async () => {
  const server = spawn(process.execPath, [BIN, 'serve', '-c', 'map/config.json', '-p', '0'], {
    cwd: scratch(files).root,
  });
  onTestFinished(() => server.kill('SIGKILL'));
  const [url] = /http\S+tiles\.json/.exec(await once(server.stdout, 'data'));
  expect(await (await fetch(url)).json()).toMatchObject({
    attribution: '© A farm',
    vector_layers: [{ id: 'a' }, { id: 'towns', minzoom: 6 }],
  });
});

test.each([
  ['build -o out', 'there is no input'],
  ['verify out', '--source'],
  ['verify --source a.json out', 'name it before --source'],
  ['build -c absent.json', 'absent.json: the config file cannot be read'],
  ['inspect out 5/8', 'like 5/8/12'],
])('"%s" is wrong usage', (args, message) => {
  expect(dovetile(args, scratch().root)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test.skipIf(process.platform === 'win32')('MBTiles that runs out of room fails, and leaves nothing', () => {
  const { root, list } = scratch(files);
  const script = 'ulimit -f 8 && exec "$0" "$1" build -c map/config.json';
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, BIN], { cwd: root, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^error: cannot write .*space.*\n$/) });
  expect(list('map')).toEqual(['a.json', 'b.json', 'config.json']);
});

test('the centre is given by a flag or a config key, and inspect shows it', () => {
  const { root } = scratch({ ...files, 'c.json': JSON.stringify({ center: [5.7, 48.5, 5] }) });
  const centerWith = (flags) => {
    expect(dovetile(`build map/a.json -o a.pmtiles -f -z 6 ${flags}`, root).status).toBe(0);
    return /^center +(.*)$/m.exec(dovetile('inspect a.pmtiles', root).stdout)[1];
  };
  expect(centerWith('-c c.json')).toBe('5.7, 48.5, 5');
  expect(centerWith('-c c.json --center -5.5,48,3')).toBe('-5.5, 48, 3');
  expect(dovetile('build map/a.json -o b.pmtiles --center 5.7', root)).toMatchObject({ status: 2 });
});

test('inspect warns of metadata that it passes over', () => {
  const { root } = scratch({ 'a/0/0/0.pbf': '', 'a/metadata.json': '{' });
  const stderr = expect.stringMatching(/^warning: a: metadata.json is not a JSON object/);
  for (const args of ['a', 'a 0/0/0']) expect(dovetile(`inspect ${args}`, root)).toMatchObject({ status: 0, stderr });
});
