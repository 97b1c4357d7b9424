import { expect, test } from 'vitest';
import { FlatFeatureParser } from '../../../../src/core/source/geojson/flat-feature.ts';
import { readNumber } from '../../../../src/core/source/geojson/json-number.ts';
import { readGeoJson } from '../../../../src/core/source/geojson/read-geojson.ts';
import { SourceBuilder } from '../../../../src/core/source/source-builder.ts';
import { seeded } from '../../../support/seeded.js';

function numberOf(text) {
  const into = new Float64Array(1);
  return readNumber(Buffer.from(`${text}]`), 0, into, 0) === text.length ? into[0] : undefined;
}

test('a number of any length is the double that JSON.parse gives', () => {
  const random = seeded(1);
  const digits = (count) => Array.from({ length: count }, () => Math.floor(10 * random())).join('');
  const texts = ['0', '-0', '1e2', '-1.5E-7', '2e+400', '9007199254740993', '0.1', `0.${'0'.repeat(30)}1`];
  // These lie exactly between two doubles.
  texts.push('4503599627370496.5', '2251799813685248.25', '1125899906842624.375', '562949953421312.0625');
  for (let n = 0; n < 30_000; n++) {
    texts.push(`${Math.floor(400 * random() ** 4)}.${digits(1 + (n % 25))}`, `${360 * random() - 180}`);
  }
  expect(texts.filter((text) => !Object.is(numberOf(text), JSON.parse(text)))).toEqual([]);
});

test.each(['', '-', '01', '1.', '.5', '+1', '1e', '1e+', '1.e3', 'NaN'])('"%s" is not a number', (text) => {
  expect(numberOf(text)).toBeUndefined();
});

const featureOf = (type, coordinates, more = '') =>
  `{"type":"Feature",${more}"geometry":{"coordinates":${coordinates},"type":"${type}"}}`;
const isFlat = (text) => new FlatFeatureParser().parse(Buffer.from(text)) !== undefined;
const RING = '[[0,0],[4,0],[4,4],[0,0]]';

/** The source that the text gives, or the message of its fault. */
async function outcomeOf(text, borrowsGeometry) {
  const builder = new SourceBuilder({ buffer: 128, extent: 8192 });
  const onFeature = (feature) => builder.add(builder.layer('a'), feature);
  return readGeoJson([Buffer.from(text)], 'a.json', { onFeature, borrowsGeometry }).then(
    () => builder.finish(),
    (error) => error.message,
  );
}

test.each([
  ['a line with heights', featureOf('LineString', '[[1,2,300,4],[3.5,-4e-1,5]]')],
  ['spaced lines', featureOf('MultiLineString', ' [ [ [ 1 , 2 ] ,\r\n\t[ 3 , 4 ] ] , [ [5,6] , [7,8] ] ] ')],
  ['points', featureOf('MultiPoint', '[[1,2],[3,4]]')],
  ['a ring that is not closed', featureOf('Polygon', '[[[0,0],[4,0],[4,4]]]')],
  ['polygons with holes', featureOf('MultiPolygon', `[[${RING},${RING}],[${RING}],[${RING},${RING}]]`)],
  ['a shell of no size', featureOf('Polygon', `[[[1,1],[1,1]],${RING}]`)],
  ['a line of no size', featureOf('LineString', '[[1,1]]')],
  ['a line over the antimeridian', featureOf('LineString', '[[170,0],[-170,5]]')],
  ['a line beyond Mercator', featureOf('LineString', '[[0,88],[1,89]]')],
  ['a long integer', featureOf('LineString', RING, '"properties":{"n":12345678901234567891},')],
])('%s is read flat, to the same source', async (_, text) => {
  expect(isFlat(text)).toBe(true);
  expect(await outcomeOf(text, true)).toEqual(await outcomeOf(text, false));
});

test.each([
  ['a property called coordinates', featureOf('LineString', RING, '"properties":{"coordinates":[[7,7],[8,8]]},')],
  ['coordinates twice', featureOf('LineString', `[[7,7],[8,8]],"coordinates":${RING}`)],
  ['an empty ring', featureOf('Polygon', `[${RING},[]]`)],
  ['the wrong depth', featureOf('Polygon', RING)],
  ['mixed depths', featureOf('MultiLineString', `[${RING},[1,2]]`)],
  ['a short position', featureOf('LineString', '[[1,2],[3]]')],
  ['a position off the Earth', featureOf('LineString', '[[1,2],[3,91]]')],
  ['a trailing comma', featureOf('LineString', '[[1,2],[3,4],]')],
  ['a bracket too many', featureOf('LineString', `${RING}]`)],
  ['a number after the coordinates', featureOf('LineString', `${RING}5`)],
])('a feature with %s is parsed whole', async (_, text) => {
  expect(isFlat(text)).toBe(false);
  expect(await outcomeOf(text, true)).toEqual(await outcomeOf(text, false));
});

test('no change of one character makes the two ways of reading disagree', async () => {
  const text = featureOf('MultiPolygon', '[[[[0,0],[4.5,0,1],[4,-4]],[[1,1],[2,1],[2,2]]],[[[7,7],[8,7],[8,8]]]]');
  for (let at = 0; at < text.length; at++) {
    for (const character of ['', ...'[], 0-.e"']) {
      const changed = text.slice(0, at) + character + text.slice(at + 1);
      expect(await outcomeOf(changed, true), changed).toEqual(await outcomeOf(changed, false));
    }
  }
});
