import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addBuildCommand } from '../../../src/node/cli/build-command.ts';
import { addServeCommand } from '../../../src/node/cli/serve-command.ts';
import { takeInputs } from '../../../src/node/cli/take-inputs.ts';
import { addVerifyCommand } from '../../../src/node/cli/verify-command.ts';
import { scratch } from '../../support/scratch.js';

/** The inputs and options that `build` would be run with. */
async function parse(config, ...args) {
  const text = typeof config === 'string' ? config : JSON.stringify({ inputs: ['a.json'], ...config });
  const { root, path } = scratch({ 'config.json': text });
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const add of [addBuildCommand, addServeCommand, addVerifyCommand]) add(program);
  let taken;
  program.commands[0].action((paths, flags) => {
    taken = takeInputs(paths, flags);
  });
  await program.parseAsync(['build', '--config', path('config.json'), ...args], { from: 'user' });
  return { root, ...taken };
}

test('a config file gives options of every kind', async () => {
  const config = {
    maxZoom: 9,
    areaTolerance: 1e-7,
    force: true,
    swapAxes: false,
    name: '2024',
    include: ['a, b', 'c'],
    textColumns: ['zip'],
    filter: ['has', 'a'],
    layers: { roads: { minZoom: 3 } },
  };
  expect((await parse(config)).options).toEqual(config);
});

test.each([
  { set: { twice: ['*', 2, ['get', 'n']] }, rename: { NOM: 'name' }, round: { twice: 1 } },
  { set: ['twice=["*",2,["get","n"]]'], rename: ['NOM=name'], round: ['twice:1'] },
  { join: [{ code: 1, n: 2 }], on: 'code' },
  { aggregate: { n: 'sum' }, dissolve: 'region' },
  { aggregate: ['n:sum'], dissolve: ['region:-4', 'department:5-7'] },
])('a config file gives %j', async (config) => {
  expect((await parse(config)).options).toEqual(config);
});

test('the paths of tables are relative to the file, and that of a flag is not', async () => {
  const config = { join: 'a.csv', on: 'k', layers: { b: { join: 'b.csv' }, c: { join: false } } };
  const { root, options } = await parse(config);
  const layers = { b: { join: join(root, 'b.csv') }, c: { join: false } };
  expect(options).toEqual({ join: join(root, 'a.csv'), on: 'k', layers });
  expect((await parse(config, '--join', 'c.csv')).options.join).toBe('c.csv');
  await expect(parse({}, '--join', 'c.csv', '--join', 'd.csv')).rejects.toThrow(/can be given once/);
});

test('paths are relative to the file, and a final slash stays', async () => {
  const inputs = ['a.json', { path: '../b.json', layer: 'b' }, '/data/c.json', '-'];
  const { root, ...taken } = await parse({ inputs, output: 'tiles.v2/' });
  expect(taken.inputs.map(({ path }) => path)).toEqual([
    join(root, 'a.json'),
    join(root, '../b.json'),
    '/data/c.json',
    '-',
  ]);
  expect(taken.inputs[1].layer).toBe('b');
  expect(taken.options.output).toBe(join(root, 'tiles.v2/'));
});

test("a tile's size may have a unit, in a flag and in the file", async () => {
  expect((await parse({}, '-M', '100k')).options.maxTileBytes).toBe(102_400);
  expect((await parse({ maxTileBytes: '1M' })).options.maxTileBytes).toBe(1_048_576);
  expect((await parse({ maxTileBytes: 1500 })).options.maxTileBytes).toBe(1500);
});

test('the folders of a large build are relative to the file, and its memory is bytes or a size', async () => {
  const { root, options } = await parse({ tempDir: 't', workDir: 'w', memory: '1.5K', resume: true });
  expect(options).toEqual({ tempDir: join(root, 't'), workDir: join(root, 'w'), memory: 1536, resume: true });
  expect((await parse({ memory: 2e9 })).options.memory).toBe(2e9);
});

test.each([
  ['300000000', 3e8],
  ['4096B', 4096],
  ['200k', 200 * 2 ** 10],
  ['512M', 2 ** 29],
  ['1.5GB', 1.5 * 2 ** 30],
  ['2 GiB', 2 ** 31],
])('--memory %s is %d bytes', async (size, bytes) => {
  expect((await parse({ memory: '1T' }, '--memory', size)).options.memory).toBe(bytes);
});

test.each(['{"redis":["redis://:sesame@host"]}', '{"redis":"redis://:sesame@h","a":x}'])(
  'the error about %s does not quote the password',
  async (config) => {
    const error = await parse(config).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'BAD_OPTION', message: expect.not.stringContaining('@h') });
  },
);

test('flags win, over lists and inputs too', async () => {
  const config = { output: 'x', minZoom: 1, maxZoom: 9, include: ['a'], filter: ['has', 'a'] };
  const flags = '-o y -z 5 -y b -j ["has","b"] -l all -L roads:C:/r.json b.json'.split(' ');
  const { inputs, options } = await parse(config, ...flags);
  expect(options).toEqual({ output: 'y', minZoom: 1, maxZoom: 5, include: ['b'], filter: ['has', 'b'] });
  expect(inputs).toEqual([
    { path: 'b.json', layer: 'all' },
    { path: 'C:/r.json', layer: 'roads' },
  ]);
});

test.each([
  ['8-14', { minZoom: 8, maxZoom: 14 }],
  ['8-', { minZoom: 8 }],
  ['-14', { maxZoom: 14 }],
  ['8', { minZoom: 8, maxZoom: 8 }],
])("--layer-zooms roads:%s replaces that layer's zooms and nothing else", async (zooms, range) => {
  const layers = { roads: { minZoom: 1, maxZoom: 20, include: ['a'] }, towns: { minZoom: 2 } };
  const { options } = await parse({ layers }, '--layer-zooms', `roads:${zooms}`);
  expect(options.layers).toEqual({ roads: { ...range, include: ['a'] }, towns: { minZoom: 2 } });
});

test("another command's keys are passed over, and so is a byte-order mark", async () => {
  expect((await parse('\ufeff{"inputs":["a.json"],"port":80,"key":"k"}')).options).toEqual({});
});

test.each([
  [{ 'max-zoom': 5 }, '"max-zoom" is no option; did you mean "maxZoom"?'],
  [{ input: 'a.json' }, 'did you mean "inputs"?'],
  [{ colour: 'red' }, '"colour" is no option'],
  [{ config: 'other.json' }, '"config" is no option'],
  [{ maxZoom: '5' }, 'maxZoom is "5"; it must be a number'],
  [{ maxZoom: [5] }, 'it must be a number'],
  [{ maxZoom: 'ten' }, 'It must be a number'],
  [{ maxZoom: null }, 'maxZoom is null'],
  [{ force: 'yes' }, 'true or false'],
  [{ name: 5 }, 'it must be text'],
  [{ decimal: 'dot' }, 'point, comma'],
  [{ include: 'name' }, 'must be a list'],
  [{ layers: { roads: { colour: 1 } } }, 'no option of layer "roads"'],
  [{ inputs: 'a.json' }, 'must be a list'],
  [{ inputs: [{ file: 'a.json' }] }, 'input 1 is {"file":"a.json"}'],
  [{ output: 5 }, 'must be a path'],
  ['{\n"maxZoom": 5,\n}', 'is not JSON at line 3'],
  ['{\n"labels": yes,\n"maxZoom": 5\n}', 'is not JSON at line 2'],
  ['{\n"labels": true\n"maxZoom": 5\n}', 'is not JSON at line 3'],
  ['{\n"maxZoom": 5\n', 'is not JSON at line 2'],
  ['[]', 'must hold an object'],
])('%j is refused, naming the file', async (config, message) => {
  const error = await parse(config).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'BAD_OPTION', message: expect.stringContaining(message) });
  expect(error.message).toMatch(/config\.json: /);
});

test.each([
  ['-L', 'roads.json'],
  ['--layer-zooms', 'roads'],
  ['--layer-zooms', 'roads:-'],
  ['-j', '[has,a]'],
  ['--memory', '1 gallon'],
  ['--memory', '512'],
])('%s %s is refused with an example', async (...flag) => {
  await expect(parse({}, ...flag)).rejects.toThrow(/It must be (like|JSON|a size)/);
});
