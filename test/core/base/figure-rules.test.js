import { expect, test } from 'vitest';
import { figureRulesFor } from '../../../src/core/base/figure-rules.ts';
import { checkOptions } from '../../../src/core/base/options.ts';

test('levels are put in the order of their zooms, and a key may have a colon', () => {
  const { levels } = figureRulesFor({ dissolve: ['name:en:3-4', 'region:-2'] });
  expect(levels).toEqual([
    { key: 'region', zooms: 0b00111 },
    { key: 'name:en', zooms: 0b11000 },
  ]);
});

test('aggregates are the same as a list and as an object', () => {
  const expected = [
    { property: 'pop:2020', operation: 'sum', weight: undefined },
    { property: 'income', operation: 'weighted-mean', weight: 'pop:2020' },
  ];
  const forms = [
    ['pop:2020:sum', 'income:weighted-mean:pop:2020'],
    { 'pop:2020': 'sum', income: 'weighted-mean:pop:2020' },
  ];
  for (const aggregate of forms) expect(figureRulesFor({ aggregate }).aggregates).toEqual(expected);
});

test("a layer's own options take the place of those for all, and can turn them off", () => {
  const options = { cluster: 40, labels: true, layers: { a: { cluster: 0, labels: false, borderZooms: '3' } } };
  expect(figureRulesFor(options, 'a')).toMatchObject({ clusterPixels: 0, labels: undefined, borders: { zooms: 8 } });
  expect(figureRulesFor(options, 'b')).toMatchObject({ clusterPixels: 40, labels: {}, borders: undefined });
});

test.each([
  [{ dissolve: ['region', 'department:5-7'] }, 'zoom 5 is dissolved by "region" already'],
  [{ dissolve: 'region:7-5' }, 'like region, region:-4'],
  [{ dissolve: 'region:30' }, 'up to zoom 24'],
  [{ aggregate: ['pop'] }, 'one of sum, min, max'],
  [{ aggregate: { pop: 'total' } }, 'one of sum, min, max'],
  [{ aggregate: ['pop:sum', 'pop:max'] }, 'copy the property with --set'],
  [{ cluster: true }, 'a number of pixels'],
  [{ cluster: 50, pointSpacing: 20 }, 'left out where points are clustered'],
  [{ layers: { a: { minArea: -1 } } }, 'minArea of layer "a"'],
  [{ labelZooms: 'deep' }, 'text such as "5-7"'],
])('%j is refused', (options, message) => {
  expect(() => checkOptions(options)).toThrow(message);
});
