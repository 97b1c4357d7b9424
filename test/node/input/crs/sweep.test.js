import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { point, readInputs } from '../formats/read.js';

// Written by bench/crs-sample.js: a name, a position, where GDAL puts it, and the system in several forms.
const SAMPLE = readFileSync(new URL('sweep-sample.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

async function read(crs, [x, y]) {
  const options = { crs: typeof crs === 'string' ? crs : JSON.stringify(crs) };
  const { geometries, warnings } = await readInputs([{ geojson: point(x, y), layer: 'a' }], options);
  return { place: geometries[0].coordinates, warnings };
}

function metresBetween([longitude, latitude], other) {
  const east = ((longitude - other[0] + 540) % 360) - 180;
  return 111_320 * Math.hypot(east * Math.cos((latitude * Math.PI) / 180), latitude - other[1]);
}

test.each(SAMPLE)('%s agrees with GDAL to 10 m in each form', async (_, position, expected, forms) => {
  for (const form of forms) expect(metresBetween((await read(form, position)).place, expected)).toBeLessThanOrEqual(10);
});

test.each([
  ['EPSG:27200', [2659000, 5990000], [174.779006, -41.283112]],
  ['ESRI:102100', [1000000, 6000000], [8.983153, 47.353705]],
  ['EPSG:31251', [80000, 237000], [11.390153, 47.266997]],
  ['EPSG:3375', [410000, 347000], [101.686252, 3.135475]],
  ['EPSG:2053', [50000, 2900000], [28.499707, -26.208224]],
  ['EPSG:5936', [2000000, -1000000], [-150.0, 63.445334]],
  ['EPSG:32661', [2100000, 1500000], [11.309932, 85.409632]],
])('%s is within 3 m of where GDAL puts it', async (crs, position, expected) => {
  expect(metresBetween((await read(crs, position)).place, expected)).toBeLessThan(3);
});

test('a position far outside the area of a system gets a warning in each form', async () => {
  const [, , , forms] = SAMPLE.find(([name]) => name.startsWith('Antigua'));
  for (const form of forms) {
    expect((await read(form, [400000, 6000000])).warnings).toContainEqual(expect.stringContaining('far outside'));
  }
});

test('a shift that is in doubt gets a warning with a distance', async () => {
  const { warnings } = await read('EPSG:4263', [3.5, 3]);
  expect(warnings).toEqual([expect.stringMatching(/may be up to 20 m off.*\+towgs84/)]);
});

test('a projection that is not supported is refused with a command that converts it', async () => {
  await expect(read('ESRI:54042', [0, 0])).rejects.toThrow(/"Winkel_Tripel" is not supported.*ogr2ogr/);
});
