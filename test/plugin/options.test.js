import { expect, test } from 'vitest';
import { inPluginWords } from '../../plugin/messages.ts';
import { settingsOf } from '../../plugin/options.ts';

test("MapLibre's spellings of the zooms count", () => {
  expect(settingsOf({ minzoom: 2, maxzoom: 9 }).tileOptions).toMatchObject({ minZoom: 2, maxZoom: 9 });
});

test("`cluster: true` has MapLibre's radius and last zoom, and a number is still a radius", () => {
  const clustering = (options) => {
    const { cluster, clusterMaxZoom } = settingsOf(options).tileOptions;
    return [cluster, clusterMaxZoom];
  };
  expect(clustering({ cluster: true })).toEqual([50, 17]);
  expect(clustering({ cluster: true, clusterRadius: 30, clusterMaxZoom: 12 })).toEqual([30, 12]);
  expect(clustering({ cluster: 20 })).toEqual([20, undefined]);
  expect(clustering({ cluster: false, clusterRadius: 30, lineMetrics: false })).toEqual([undefined, undefined]);
});

test('clusterProperties join `aggregate` and `set` in either of their forms', () => {
  const clusterProperties = {
    n: ['max', ['get', 'n']],
    total: [
      ['+', ['accumulated'], ['get', 'total']],
      ['get', 'n'],
    ],
  };
  expect(settingsOf({ cluster: true, clusterProperties, aggregate: { m: 'min' } }).featureOptions).toMatchObject({
    aggregate: { m: 'min', n: 'max', total: 'sum' },
    set: { total: ['get', 'n'] },
  });
  expect(settingsOf({ cluster: true, clusterProperties, aggregate: [], set: ['a=1'] }).featureOptions).toMatchObject({
    aggregate: ['n:max', 'total:sum'],
    set: ['a=1', 'total=["get","n"]'],
  });
});

test.each([
  [{ lineMetrics: true }, 'in a GeoJSON source'],
  [{ tolerance: 0 }, 'set pixelRatio under 1'],
  [{ promoteID: 'a' }, 'write promoteId'],
  [{ colour: 'red' }, 'the options are aggregate, '],
  [{ maxzoom: 3, maxZoom: 4 }, 'since maxZoom is 4'],
  [{ cluster: true, clusterMinPoints: 3 }, 'clusterMinPoints is 3'],
  [{ cluster: true, clusterRadius: '5' }, 'clusterRadius is "5"'],
  [{ cluster: true, clusterProperties: { a: ['any', ['get', 'a']] } }, 'with +, min or max'],
  [{ geometryColumn: 'a', lonColumn: 'b' }, 'give either `geometryColumn`, or `lonColumn` and `latColumn`'],
  [{ layers: { a: { maxzoom: 3 } } }, 'an option of layer "a" is "maxzoom"'],
  [null, 'an object of options'],
])('%j is refused with a remedy', (options, words) => {
  expect(() => settingsOf(options)).toThrow(
    expect.objectContaining({ code: 'BAD_OPTION', message: expect.stringContaining(words) }),
  );
});

test.each([
  ['name it with --crs, as in --crs EPSG:3857', "name it with `crs`, as in `crs: 'EPSG:3857'`"],
  ['as in -E a:sum, or drop it with -x', "as in `aggregate: ['a:sum']`, or drop it with `exclude`"],
  ['--no-independent joins them; add --snap 0.5', '`independent: false` joins them; add `snap: 0.5`'],
  ['--rename replaced the " --crs -x" of a--b.csv at -5', '`rename` replaced the " --crs -x" of a--b.csv at -5'],
])('%s names options', (message, expected) => {
  expect(inPluginWords(message)).toBe(expected);
});
