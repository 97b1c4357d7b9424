// Every option that shapes a tileset, in each place that takes it. The library's build is held to what each option
// does, and the flags, the config file, the server and the handler are held to that build.
import { build, simplify, verify } from 'dovetile/node';
import { describe, expect, test } from 'vitest';
import { bricks, collection, feature, jigsaw, sieve, wiggles } from './sources.js';
import { bytesOf, decode, dovetile, folderWith, handlerOf, serve, tilesIn } from './user.js';

const SHORT_FLAGS = {
  '--output': '-o',
  '--layer': '-l',
  '--named-layer': '-L',
  '--config': '-c',
  '--include': '-y',
  '--exclude': '-x',
  '--exclude-all': '-X',
  '--filter': '-j',
  '--min-zoom': '-Z',
  '--max-zoom': '-z',
  '--max-tile-bytes': '-M',
  '--name': '-n',
  '--description': '-N',
  '--attribution': '-A',
  '--port': '-p',
};

const town = (x, properties) => feature('Point', [x, 10], { note: 'a', other: 'b', ...properties });
const topoPoint = (coordinates) => ({
  type: 'GeometryCollection',
  geometries: [{ type: 'Point', coordinates, properties: { a: 1 } }],
});

const TILE = {
  subject: 'tiles',
  files: { 'bricks.geojson': bricks(), 'sieve.geojson': sieve(), 'lines.geojson': wiggles(4, 128) },
  options: {
    minZoom: 3,
    maxZoom: 3,
    method: 'sum-area',
    areaTolerance: 1,
    topology: 'off',
    pixelRatio: 0.5,
    extent: 4096,
    buffer: 16,
    snap: 500,
    borderProperties: ['name'],
    labels: true,
    cutHoles: true,
  },
  flags:
    '--min-zoom 3 --max-zoom 3 --method sum-area --area-tolerance 1 --topology off --pixel-ratio 0.5 --extent 4096 ' +
    '--buffer 16 --snap 500 --border-properties name --labels --cut-holes',
  check({ tiles }) {
    expect(Object.keys(tiles)).toEqual(['3/3/3', '3/4/3']);
    const layers = decode(tiles['3/4/3']);
    expect(layers.bricks[0].extent).toBe(4096);
    expect(layers['bricks-labels']).toHaveLength(36);
    expect(layers['bricks-borders'][0].properties).toMatchObject({
      outer: expect.any(Boolean),
      left_name: expect.any(String),
    });
    expect(layers.sieve.filter(({ properties }) => properties.name === 'sieve').length).toBeGreaterThan(1);
  },
};

const TILESET = {
  subject: 'the tileset',
  files: { 'cells.geojson': jigsaw(4, 16) },
  options: {
    borders: true,
    maxTileBytes: 900,
    tileFormat: 'mlt',
    name: 'Cells',
    description: 'Ragged',
    attribution: 'Us',
  },
  flags: '--borders --max-tile-bytes 900 --tile-format mlt --name Cells --description Ragged --attribution Us',
  check({ tiles, facts }) {
    expect(Object.keys(tiles)).toContain('0/0/0');
    expect(facts).toMatchObject({ name: 'Cells', description: 'Ragged', attribution: 'Us', encoding: 'mlt' });
    expect(facts.vector_layers.map(({ id }) => id)).toEqual(['cells', 'cells-borders']);
  },
};

const FEATURES = {
  subject: 'features',
  files: {
    'towns.geojson': collection([
      town(10, { name: 'kept', pop: 9, code: 7 }),
      town(20, { name: 'small', pop: 1, code: 8 }),
      town(30, { name: 'late', pop: 9, code: 'x', from: 2 }),
      town(40, { name: 'early', pop: 9, code: 9, to: 1 }),
    ]),
  },
  options: {
    include: ['name', 'note'],
    exclude: ['note'],
    filter: ['>', ['get', 'pop'], 5],
    idProperty: 'code',
    generateIds: true,
    layers: { towns: { minZoom: 1, maxZoom: 2 } },
    minZoomProperty: 'from',
    maxZoomProperty: 'to',
  },
  flags:
    '--include name --include note --exclude note --filter [">",["get","pop"],5] --id-property code --generate-ids ' +
    '--layer-zooms towns:1-2 --min-zoom-property from --max-zoom-property to',
  check({ tiles }) {
    const towns = (address) => decode(tiles[address]).towns.map(({ id, properties }) => ({ id, ...properties }));
    expect(Object.keys(tiles)).toEqual(['1/1/0', '2/2/1']);
    expect(towns('1/1/0')).toEqual([
      { id: 7, name: 'kept' },
      { id: 9, name: 'early' },
    ]);
    expect(towns('2/2/1')).toEqual([
      { id: 7, name: 'kept' },
      { id: 1156957900009896, name: 'late' },
    ]);
  },
};

const TABLE = {
  subject: 'a table',
  files: { 'table.csv': Buffer.from('p!q!name!code!size\n0!10018754!\xcc\xe8\xf0!12!1.234\n', 'latin1') },
  options: {
    crs: 'EPSG:3857',
    swapAxes: true,
    encoding: 'windows-1251',
    lonColumn: 'p',
    latColumn: 'q',
    delimiter: '!',
    decimal: 'comma',
    textColumns: ['code'],
  },
  flags:
    '--crs EPSG:3857 --swap-axes --encoding windows-1251 --lon-column p --lat-column q --delimiter ! --decimal comma --text-columns code',
  check({ tiles }) {
    expect(decode(tiles['0/0/0']).table).toMatchObject([
      { paths: [[6144, 4096]], properties: { name: 'Мир', code: '12', size: 1234 } },
    ]);
  },
};

const LAYERS = {
  subject: 'a file of layers',
  files: {
    'both.topojson': { type: 'Topology', arcs: [], objects: { one: topoPoint([90, 0]), two: topoPoint([45, 0]) } },
  },
  options: { sourceLayers: ['two'] },
  flags: '--source-layers two',
};

const GEOMETRIES = {
  subject: 'a table of geometries',
  files: { 'table.csv': 'wkt,second\nPOINT (90 0),POINT (45 0)\n' },
  options: { geometryColumn: 'second' },
  flags: '--geometry-column second',
};

const OTHERS = {
  subject: 'layers and geometry columns',
  files: { ...LAYERS.files, ...GEOMETRIES.files },
  options: { ...LAYERS.options, ...GEOMETRIES.options, excludeAll: true },
  flags: `${LAYERS.flags} ${GEOMETRIES.flags} --exclude-all`,
  check({ tiles }) {
    const points = [{ extent: 8192, paths: [[5120, 4096]], properties: {} }];
    expect(decode(tiles['0/0/0'])).toEqual({ two: points, table: points });
  },
};

function factsOf({ name, description, attribution, encoding, minzoom, maxzoom, vector_layers }) {
  return { name, description, attribution, encoding, minzoom, maxzoom, vector_layers };
}

/** A folder with the case's files, and its tileset `expected`. Tiles are gzipped, so that sizes count as a server's do. */
async function prepare({ files, options }) {
  const folder = folderWith(files);
  const names = Object.keys(files);
  const inputs = names.map(folder.at);
  const read = (output) => ({ tiles: tilesIn(folder.at(output)), facts: factsOf(folder.json(`${output}/tiles.json`)) });
  const built = async (output, given) => {
    await build({ inputs, output: folder.at(output), maxZoom: 2, gzip: true, threads: 1, ...given });
    return read(output);
  };
  return { ...folder, names, inputs, read, built, expected: await built('expected', options) };
}

const shortened = (line) => line.replace(/--[a-z-]+/g, (flag) => SHORT_FLAGS[flag] ?? flag);

/** The line, and the same with short flags if that is another. */
const spellingsOf = (line) => new Set([line, shortened(line)]);

/** Short flags are tried where the case itself has one. */
const linesOf = (flags, line) => (spellingsOf(flags).size > 1 ? spellingsOf(line) : [line]);

async function expectServed(get, name, { tiles, facts }) {
  const tileJson = await (await get(`/${name}.json`)).json();
  expect(factsOf(tileJson)).toEqual(facts);
  for (const [address, bytes] of Object.entries(tiles)) {
    expect(await bytesOf(await get(`/${name}/${address}.${facts.encoding ?? 'mvt'}`))).toEqual(bytes);
  }
}

describe.each([TILE, TILESET, FEATURES, TABLE, OTHERS])('the options for $subject', (given) => {
  const { options, flags, check } = given;

  test('do in build what the manual says, and each has an effect', async () => {
    const { expected, built } = await prepare(given);
    check(expected);
    for (const key of Object.keys(options)) {
      const { [key]: _, ...others } = options;
      const without = await built(`without-${key}`, others).catch((error) => error.code);
      expect(without, key).not.toEqual(expected);
    }
  });

  test('do the same as flags of build, and as keys of a config file', async () => {
    const { root, names, read, write, expected } = await prepare(given);
    write('config.json', { inputs: names, output: 'tiles', maxZoom: 2, gzip: true, force: true, ...options });
    const line = `build ${names.join(' ')} --output tiles --max-zoom 2 --gzip --force ${flags}`;
    for (const each of ['build --config config.json', ...linesOf(flags, line)]) {
      expect(await dovetile(each, root)).toMatchObject({ status: 0 });
      expect(read('tiles'), each).toEqual(expected);
    }
  });

  test('do the same in createTileHandler, and as flags of serve', async () => {
    const { root, names, inputs, expected } = await prepare(given);
    const { get } = await handlerOf({ inputs: inputs.map((path) => ({ path, name: 'all' })), maxZoom: 2, ...options });
    await expectServed(get, 'all', expected);
    const line = `${names.map((name) => `all=${name}`).join(' ')} --port 0 --threads 1 --max-zoom 2 ${flags}`;
    await expectServed((await serve(shortened(line), root)).get, 'all', expected);
  });
});

test.each([FEATURES, TABLE, OTHERS])(
  'verify needs the options for $subject, and takes them as flags',
  async (given) => {
    const { root, at, names, inputs } = await prepare(given);
    const check = (options) => verify({ tileset: at('expected'), inputs, ...options });
    const report = await check(given.options);
    expect(report.ok).toBe(true);
    expect(await check({}).catch(() => ({ ok: false }))).toMatchObject({ ok: false });
    for (const line of linesOf(given.flags, `verify expected --source ${names.join(' ')} --json ${given.flags}`)) {
      const { status, stdout } = await dovetile(line, root);
      expect({ status, report: JSON.parse(stdout) }).toEqual({ status: 0, report });
    }
  },
);

test.each([
  { ...TABLE, longitude: 90 },
  { ...LAYERS, longitude: 45 },
  { ...GEOMETRIES, longitude: 45 },
])('simplify takes the options for reading $subject, also as flags', async ({ files, options, flags, longitude }) => {
  const { root, at, json } = folderWith(files);
  const [name] = Object.keys(files);
  await simplify({ input: at(name), output: at('library.geojson'), zoom: 2, ...options });
  expect(json('library.geojson').features).toMatchObject([
    { geometry: { coordinates: [expect.closeTo(longitude), expect.closeTo(0)] } },
  ]);
  expect(await dovetile(`simplify ${name} -o command.geojson -z 2 ${flags}`, root)).toMatchObject({ status: 0 });
  expect(json('command.geojson')).toEqual(json('library.geojson'));
});

test('build, serve and verify put inputs in the layers that flags or a config file name', async () => {
  const { root, at, write } = folderWith({ 'a.geojson': town(10), 'b.geojson': town(20) });
  write('config.json', { inputs: ['a.geojson', { path: 'b.geojson', layer: 'two' }], layer: 'one' });
  // Zooms by layer make the names matter to verify, which pools layers whose names it cannot match.
  const zooms = '--layer-zooms one:1 --layer-zooms two:0';
  const named = [...spellingsOf('--layer one --named-layer two:b.geojson')];
  const ways = [...named.map((flags) => ['a.geojson', flags]), ['', '-c config.json']];
  for (const [i, [input, flags]] of ways.entries()) {
    await dovetile(`build ${input} ${flags} ${zooms} -z 1 -o tiles${i}`, root);
    const tiles = tilesIn(at(`tiles${i}`));
    expect(
      Object.values(tiles).map((bytes) => Object.keys(decode(bytes))),
      flags,
    ).toEqual([['two'], ['one']]);
    const checked = await dovetile(`verify tiles${i} ${flags} ${zooms} ${input && `--source ${input}`}`, root);
    expect(checked, flags).toMatchObject({ status: 0 });
    const { get } = await serve(`${input && `tiles=${input}`} ${flags} -p 0 --threads 1`, root);
    expect((await (await get('/tiles.json')).json()).vector_layers).toMatchObject([{ id: 'one' }, { id: 'two' }]);
  }
});

test("a layer's own options take the place of those for all layers, in a config file as in build", async () => {
  const { layers, ...rules } = FEATURES.options;
  const own = {
    excludeAll: false,
    filter: ['has', 'absent'],
    layers: { towns: { ...layers.towns, ...rules, excludeAll: true } },
  };
  const { root, names, write, read, expected } = await prepare({ ...FEATURES, options: own });
  FEATURES.check(expected);
  write('config.json', { inputs: names, output: 'tiles', maxZoom: 2, ...own });
  await dovetile('build -c config.json', root);
  expect(read('tiles')).toEqual(expected);
});
