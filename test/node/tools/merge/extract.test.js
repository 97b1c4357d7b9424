import { describe, expect, test } from 'vitest';
import { dot, layer, merged, stroke, tileset } from './tiles.js';

const town = (name, pop) => dot('2048 2048', { name, ...(pop && { pop }) });
const [ash, oak, elm] = [town('Ash', 5), town('Oak', 50), town('Elm')];
const road = stroke('0 0, 9 9', { lanes: 2 });
const both = [layer('towns', [ash, oak, elm]), layer('roads', [road])];
const map = () => tileset({ '0/0/0': both, '1/0/0': both, '2/0/0': both });

describe.each(['a.pmtiles', 'a.mbtiles', 'a'])('from %s', (output) => {
  const all = Array.from({ length: 16 }, (_, n) => [`2/${n % 4}/${n >> 2}`, layer('towns', [ash])]);
  const world = async () => (await merged(tileset({ '0/0/0': both, ...Object.fromEntries(all) }), { output })).file;

  test.each([
    ['10,10,100,20', ['0/0/0', '2/2/1', '2/3/1']],
    ['0,0,90,60', ['0/0/0', '2/2/1']],
    ['170,-50,-170,-10', ['0/0/0', '2/0/2', '2/3/2']],
  ])('the box %s keeps the tiles that it touches, whole', async (bbox, addresses) => {
    const { tiles } = await merged(await world(), { bbox });
    expect(Object.keys(tiles).sort()).toEqual(addresses);
    expect(tiles['0/0/0']).toEqual({ towns: [ash, oak, elm], roads: [road] });
  });
});

test('zooms are limits, which may lie beyond the tileset', async () => {
  expect(Object.keys((await merged(map(), { minZoom: 1, maxZoom: 9 })).tiles)).toEqual(['1/0/0', '2/0/0']);
  expect(Object.keys((await merged(map(), { maxZoom: 1 })).tiles)).toEqual(['0/0/0', '1/0/0']);
});

test.each([
  [{ includeLayers: ['roads'] }, { roads: [road] }],
  [{ excludeLayers: ['towns'], renameLayers: ['roads=ways'] }, { ways: [road] }],
  [{ renameLayers: { roads: 'towns' } }, { towns: [ash, oak, elm, road] }],
  [{ includeLayers: ['roads'], excludeAll: true }, { roads: [stroke('0 0, 9 9')] }],
  [{ filter: ['==', ['get', 'name'], 'Oak'], include: ['pop'] }, { towns: [dot('2048 2048', { pop: 50 })] }],
  [{ filter: ['==', '$type', 'LineString'] }, { roads: [road] }],
  [{ filter: ['>', 'pop', 5], exclude: ['pop'] }, { towns: [town('Oak')] }],
])('%j chooses layers, features and properties', async (options, tile) => {
  expect((await merged(map(), options)).tiles['1/0/0']).toEqual(tile);
});

test('a property that is dropped leaves no value behind in the tile', async () => {
  const { stored } = await merged(map(), { exclude: ['name'], output: 'out' });
  expect(stored['0/0/0'].toString('latin1')).toMatch(/^(?!.*(Ash|name)).*pop/s);
});

test('a filter may ask for the zoom', async () => {
  const { tiles } = await merged(map(), { filter: ['any', ['==', ['get', 'name'], 'Oak'], ['>=', ['zoom'], 2]] });
  expect(Object.values(tiles).map(({ towns }) => towns.length)).toEqual([1, 1, 3]);
});

test.each([
  [{ includeLayers: ['towns', 'road'] }, 'no tileset has a layer "road"; the layers are "towns", "roads"'],
  [{ include: ['popp'] }, 'the property "popp" was to be kept, but no feature has it'],
  [{ filter: ['has', 'pop'] }, 'the filter leaves no feature in "roads"'],
  [{ filter: ['>', ['get', 'pop'], 1] }, 'the filter cannot be evaluated for some features of "towns", "roads"'],
])('%j gives a warning', async (options, warning) => {
  expect((await merged(map(), options)).warnings).toContainEqual(expect.stringContaining(warning));
});

test.each([
  [{ minZoom: 3 }, 'BAD_OPTION', 'has no zoom 3, but 0 to 2'],
  [{ minZoom: 2, maxZoom: 1 }, 'BAD_OPTION', 'at least the first zoom'],
  [{ maxZoom: 1.5 }, 'BAD_OPTION', 'a whole number'],
  [{ bbox: '1,2,3' }, 'BAD_OPTION', 'west, south, east and north'],
  [{ renameLayers: ['roads'] }, 'BAD_OPTION', 'OLD=NEW'],
  [{ aggregate: ['pop:sum'] }, 'BAD_OPTION', 'there is no table'],
  [{ includeLayers: ['rivers'] }, 'NOTHING_TO_DRAW', 'the layers are "towns", "roads"'],
  [{ filter: ['has', 'depth'] }, 'NOTHING_TO_DRAW', 'no feature passes the filter'],
  [{ bbox: '10,-20,20,-10', minZoom: 1 }, 'NOTHING_TO_DRAW', 'no tile there'],
])('%j is refused', async (options, code, message) => {
  await expect(merged(map(), options)).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
});

test('a box that misses the bounds is refused, though the tile of zoom 0 touches it', async () => {
  const paris = tileset({ '0/0/0': both }, { bounds: '2,48,3,49' });
  await expect(merged(paris, { bbox: '48,2,49,3' })).rejects.toThrow(/the box lies outside .*2,48,3,49/);
});
