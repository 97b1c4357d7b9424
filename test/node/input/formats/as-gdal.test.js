import { describe, expect, test } from 'vitest';
import { TileIndex } from '../../../../src/index.ts';
import { areaOf } from '../../../support/promise.js';
import { fixture, read, shapefile } from './read.js';

const file = (name) => ({ [name]: fixture(`gdal/${name}`) });
const gdalsAnswer = (name) => JSON.parse(fixture(`gdal/${name}.json`)).features;
const SOURCE = String(fixture('gdal/rings.geojsonl')).trim().split('\n').map(JSON.parse);

/** What each feature fills of the first tile, in its grid. Readers may list the same rings in other ways. */
function drawnAreas(features) {
  return features.map((feature) => areaOf(new TileIndex(feature, { maxZoom: 0 }).getTile(0, 0, 0).features[0]));
}

describe.each([
  ['rings.fgb', file('rings.fgb')],
  ['rings.gpkg', file('rings.gpkg.gz')],
  ['rings.csv', file('rings.csv')],
  ['rings.kml', file('rings.kml')],
  ['rings.shp', shapefile('gdal/rings', 'a', ['shp', 'shx', 'dbf', 'prj', 'cpg'])],
])('%s', (name, files) => {
  const answer = gdalsAnswer(name);

  test('has the values that GDAL reads', async () => {
    const valuesOf = ({ properties: { name, Name = name, n, share, code } }) => [Name, +n, +share, code];
    const { features, warnings } = await read(files);
    expect(features.map(valuesOf)).toEqual(answer.map(valuesOf));
    expect(warnings).toEqual([]);
  });

  test("fills what GDAL's reading does, and across the antimeridian what the source did", async () => {
    const isAcross = ({ properties }) => properties.name.includes('180');
    const expected = SOURCE.map((feature, n) => (isAcross(feature) ? feature : answer[n]));
    expect(drawnAreas((await read(files)).features)).toEqual(drawnAreas(expected));
  });
});

test('a GPX track has the lines that GDAL reads', async () => {
  const [{ geometry, properties }] = gdalsAnswer('walk.gpx');
  expect((await read(file('walk.gpx'))).features).toMatchObject([{ geometry, properties }]);
});
