import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lookUpProjection } from '../../../../src/node/input/crs/geodesy.ts';
import { point, readInputs } from '../formats/read.js';

// A name, a code or WKT, a position in that system, and where PROJ 9.1 puts it. The definitions are EPSG's.
const KNOWN_PLACES = readFileSync(new URL('known-places.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n');

const readPoint = (x, y, options) => readInputs([{ geojson: point(x, y), layer: 'a' }], options);

test.each(KNOWN_PLACES.map((line) => JSON.parse(line)))(
  '%s agrees with PROJ to 3 m',
  async (name, crs, xy, expected) => {
    const { geometries, warnings } = await readPoint(...xy, { crs });
    const [longitude, latitude] = geometries[0].coordinates;
    const east = (longitude - expected[0]) * Math.cos((latitude * Math.PI) / 180);
    expect(111e3 * Math.hypot(east, latitude - expected[1])).toBeLessThan(3);
    // EPSG has several rough shifts for the United States.
    expect(warnings).toEqual(name === 'NAD27' ? [expect.stringContaining('up to 20 m off')] : []);
  },
);

test.each([
  'epsg:2154',
  'urn:ogc:def:crs:EPSG:6.6:2154',
  'urn:ogc:def:crs,crs:EPSG::2154,crs:EPSG::5720',
  'http://www.opengis.net/def/crs/EPSG/0/2154',
  'EPSG:2154+5720',
  'ESRI:102110',
  '+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80',
])('%s is Lambert-93', async (crs) => {
  expect((await readPoint(700000, 6600000, { crs })).geometries).toEqual([point(3, 46.5)]);
});

test.each(['EPSG:4326', 'OGC:CRS84', 'EPSG:4258', 'EPSG:4269'])('positions in %s keep every digit', (crs) => {
  expect(lookUpProjection(crs)).toSatisfy((projection) => projection.doubts && !projection.transform);
});

test('a position far outside the area of --crs gets one warning, and swapAxes comes before the projection', async () => {
  const swapped = await readPoint(6600000, 700000, { crs: 'EPSG:2154' });
  expect(swapped.warnings).toEqual([expect.stringMatching(/far outside .*--swap-axes/)]);
  const mended = await readPoint(6600000, 700000, { crs: 'EPSG:2154', swapAxes: true });
  expect(mended).toMatchObject({ geometries: [point(3, 46.5)], warnings: [] });
});

test('an old datum with no known shift gets a warning', async () => {
  const { warnings } = await readPoint(1, 2, { crs: '+proj=longlat +ellps=bessel' });
  expect(warnings).toEqual([expect.stringContaining('datum shift')]);
});

test('a position that its system cannot hold is refused', async () => {
  await expect(readPoint(1e9, 1e9, { crs: 'EPSG:3035' })).rejects.toThrow(/nowhere on Earth.*--crs/);
});

test.each(['+proj=longlat +nadgrids=a.gsb', 'LOCAL_CS["Site"]', 'PROJCS["cut', 'metres'])(
  '%s is refused',
  async (crs) => {
    await expect(readPoint(1, 2, { crs })).rejects.toMatchObject({ code: 'BAD_OPTION' });
  },
);
