import { expect, test } from 'vitest';
import { fixture, PARCELS, point, read, shapefile, zip } from './read.js';

const towns = 'lon,lat\n1,2\n';

test('a zipped Shapefile is read with its parts, in a folder and among litter', async () => {
  const litter = { '__MACOSX/data/._Îles.shp': 'x', 'data/.DS_Store': 'x', 'readme.pdf': 'x' };
  const found = await read({ 'a.zip': zip({ ...shapefile('lambert', 'data/Îles'), ...litter }) });
  expect(found).toMatchObject({ geometries: PARCELS.map(({ geometry }) => geometry), layers: ['Îles', 'Îles'] });
  expect(found.warnings).toEqual([]);
});

const several = zip({ 'towns.csv': towns, 'b.gpkg': fixture('two.gpkg.gz'), 'c.zip': zip(shapefile('parcels', 'c')) });

test('each file of a zip, and of a zip within it, gives its layers', async () => {
  const { layers } = await read({ 'a.zip': several });
  expect([...new Set(layers)]).toEqual(['parcels', 'lambert', 'c', 'towns']);
});

test('sourceLayers picks among the files and tables of a zip', async () => {
  const { layers } = await read({ 'a.zip': several }, { sourceLayers: ['lambert', 'towns'] });
  expect(layers).toEqual(['lambert', 'lambert', 'towns']);
});

test('a file that sourceLayers leaves out is not looked into', async () => {
  const files = { 'a.zip': zip({ 'towns.csv': towns, 'bad.geojson': '{', 'worse.shp': 'x' }) };
  expect((await read(files, { sourceLayers: ['towns'] })).layers).toEqual(['towns']);
});

test('tables and JSON with no geometry are left out with a warning each', async () => {
  const found = await read({ 'a.zip': zip({ 'towns.csv': towns, 'codes.csv': 'a,b\n1,2', 'meta.json': '{"v":1}' }) });
  expect(found.geometries).toEqual([point(1, 2)]);
  expect(found.warnings).toEqual([
    expect.stringMatching(/^left out .*codes.csv/),
    expect.stringContaining('meta.json'),
  ]);
});

test("a zip's only file is read whatever its ending", async () => {
  expect((await read({ 'a.zip': zip({ 'towns.txt': towns }) })).layers).toEqual(['towns']);
});

test.each([
  ['no data', zip({ 'a.pdf': 'x', 'b.gml': 'x' }), 'holds only "a.pdf", "b.gml"'],
  ['a workbook', zip({ '[Content_Types].xml': 'x' }), 'save it as CSV'],
  ['a broken GeoJSON', zip({ 'towns.csv': towns, 'b.json': '{"type":"Feature",' }), 'a.zip/b.json, line 1'],
  [
    'a changed byte',
    Buffer.from(zip({ 'b.csv': towns }, { level: 0 }).toString('hex').replace('312c32', '372c32'), 'hex'),
    'checksum',
  ],
])('a zip with %s is refused', async (_, content, message) => {
  await expect(read({ 'a.zip': content })).rejects.toThrow(message);
});
