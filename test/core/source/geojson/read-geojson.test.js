import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readGeoJson } from '../../../../src/core/source/geojson/read-geojson.ts';

const point = (properties) => ({ type: 'Feature', properties, geometry: { type: 'Point', coordinates: [1, 2] } });
const features = [point({ name: 'Sète 🐟 "}{" \\' }), point({ features: [{ a: 1 }] })];
const [a, b] = features.map((feature) => JSON.stringify(feature));
const collection = JSON.stringify({ type: 'FeatureCollection', features });

async function read(content, chunkBytes = 1 << 16, strict = false) {
  const bytes = Buffer.from(content);
  const found = { features: [], warnings: [] };
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  await readGeoJson(chunks(), 'a.json', {
    onFeature: (feature) => found.features.push(feature),
    onWarning: (warning) => found.warnings.push(warning),
    strict,
  });
  return found;
}

test.each([
  ['a collection', collection],
  ['a pretty-printed collection', JSON.stringify(JSON.parse(collection), null, 2)],
  ['a collection with its type last', `{"bbox":[0,0,1,1],"features" : [${a},${b}],"type":"FeatureCollection"}`],
  ['a collection with look-alike members', `{"x":{"features":[1]},"\\"features":[2],"features":[${a},${b}]}`],
  ['a collection with an escaped key', `{"type":"FeatureCollection","\\u0066eatures":[${a},${b}]}`],
  ['two collections', `{"features":[${a}]}{"features":[]}{"features":[${b}]}`],
  ['one feature a line, with CRLF and blank lines', `${a}\r\n\r\n${b}\r\n`],
  ['lines that end in commas', `${a},\n${b},\n`],
  ['features run together', a + b],
  ['record separators', `\x1e${a}\n\x1e${b}\n`],
  ['a byte-order mark', `\ufeff${collection}`],
  ['an array of features', `[${a},${b}]`],
])('%s reads the same in chunks of any size', async (_, text) => {
  for (const chunkBytes of [1, 2, 7, 1000]) expect((await read(text, chunkBytes)).features).toEqual(features);
});

test('a bare geometry becomes a feature', async () => {
  expect((await read('{"type":"Point","coordinates":[1,2]}')).features).toEqual([point(null)]);
});

test.each([
  ['a syntax error', `${a}\n{"type":\n"Feature" "id":1}`, /^a.json, line 3, feature 2: this is not valid JSON/],
  ['NaN', `${a}\n${b.replace('[1,2]', '[NaN,2]')}`, /line 2, feature 2: .*not a longitude/],
  ['a missing brace', `${a}\n${a.slice(0, -1)}\n${a}\n`, /line 2, feature 2: .*never ends/],
  ['a missing quote', `${a}\n{"type":"Feature}\n${a}`, /line 2, after feature 1: the line ends inside a string/],
  ['a missing comma', `{"features":[\n${a}\n${b}]}`, /line 3, after feature 1: .*where a comma/],
  ['null among the features', `{"features":[${a},null]}`, /after feature 1: found "null/],
  ['a broken member after the features', `{\n"features":[\n${a}],\n"bbox" 1}`, /line 4, after feature 1: .*JSON/],
  ['two arrays of features', `{"features":[${a}],"features":[${b}]}`, /"features" twice/],
  ['features in a Feature', `{"features":[${a}],"type":"Feature"}`, /must have the type "FeatureCollection"/],
  ['metres', `${a}\n${b.replace('[1,2]', '[652000,6862000]')}`, /line 2, feature 2: .*not a longitude/],
  ['CSV', 'name,lon,lat\n', /line 1: found "name,lon,lat"/],
  ['Latin-1', Buffer.from(`\n${JSON.stringify(point({ name: 'Sète' }))}`, 'latin1'), /line 2, feature 1: .*not UTF-8/],
  ['UTF-16', Buffer.from(`\ufeff${a}`, 'utf16le'), /UTF-16/],
])('%s is refused with its place by a strict reading', async (_, content, message) => {
  await expect(read(content, undefined, true)).rejects.toThrow(message);
});

test('a collection cut short anywhere is refused', async () => {
  const bytes = Buffer.from(collection);
  for (let length = 1; length < bytes.length; length++) {
    await expect(read(bytes.subarray(0, length), 5)).rejects.toThrow('cut short');
  }
});

test('a changed byte gives a DovetileError, or what JSON.parse gives', async () => {
  const change = [fc.nat(Buffer.byteLength(collection) - 1), fc.constantFrom(...Buffer.from('{}[]",:\\\n 0é'))];
  const holds = fc.asyncProperty(...change, async (at, byte) => {
    const bytes = Buffer.from(collection).fill(byte, at, at + 1);
    const result = await read(bytes, 16, true).catch((error) => error);
    if (result instanceof Error) expect(result.name).toBe('DovetileError');
    else expect(result.features).toEqual(JSON.parse(bytes).features);
  });
  await fc.assert(holds, { seed: 1, numRuns: 1000 });
});

test('integers beyond 2^53 keep their digits as text, with one warning', async () => {
  const properties = '{"cell":617700169958293503,"safe":9007199254740991,"mass":6e24,"text":"a 99999999999999999999"}';
  const line = `{"type":"Feature","id":9007199254740993,"properties":${properties},"geometry":null}\n`;
  const found = await read(line + line);
  expect(found.features[1]).toMatchObject({
    id: '9007199254740993',
    properties: { cell: '617700169958293503', safe: 9007199254740991, mass: 6e24, text: 'a 99999999999999999999' },
  });
  expect(found.warnings).toEqual([expect.stringContaining('line 1, feature 1: integers beyond 2^53')]);
});
