import { expect, test } from 'vitest';
import { inputsOf } from '../../plugin/inputs.ts';

const BASE = 'https://example.com/app/page.html';
const point = { type: 'Point', coordinates: [0, 0] };

test('a relative URL is resolved against the page', () => {
  expect(inputsOf('../a.json', BASE)).toMatchObject([{ layer: 'data', url: 'https://example.com/a.json' }]);
});

test('a layer may be called "type"', () => {
  expect(inputsOf({ type: point }, BASE)).toMatchObject([{ layer: 'type', geojson: point }]);
});

test('messages call a File by its name, and never quote a data URL', () => {
  const inputs = inputsOf({ a: new File([], 'a.geojson'), b: 'data:,{}' }, BASE);
  expect(inputs.map(({ name }) => name)).toEqual(['a.geojson', 'the data of layer "b"']);
});

test.each([
  ['JSON text', JSON.stringify(point), 'parse it first'],
  ['a promise', Promise.resolve(point), 'await it first'],
  ['an array', [point], 'must be a GeoJSON object'],
  ['an empty string', '', 'must be a GeoJSON object'],
  ['a collection without its type', { features: [] }, 'layer "features" must be a GeoJSON object'],
  ['a misspelt URL', 'http://', 'is not a URL'],
])('%s is refused, with the reason', (_, data, reason) => {
  expect(() => inputsOf(data, BASE)).toThrow(reason);
});
