import { createRequire } from 'node:module';
import { feature as fromTopoJson } from 'topojson-client';
import { describe, expect, test } from 'vitest';
import { METHOD_NAMES } from '../../../../src/core/base/options.ts';
import { simplifyGeoJson } from '../../../../src/core/tools/simplify-geojson/simplify-geojson.ts';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { feature, path, seeded } from '../../../support/shapes.js';
import { fanBlades } from '../../simplify/guards/tangles.js';
import { isValid, relationsOf } from './geos.js';

const line = (text) => feature('LineString', path(text));
const polygon = (...rings) =>
  feature(
    'Polygon',
    rings.map((text) => [...path(text), path(text)[0]]),
  );
const simplified = (features, options) => simplifyGeoJson({ type: 'FeatureCollection', features }, options).features;
const coordinatesOf = (features, options) => simplified(features, options).map(({ geometry }) => geometry.coordinates);
const keepsMiddle = (text, options) => coordinatesOf([line(text)], options)[0].length === 3;
const TWENTY_KM = { tolerance: 20_000 };

test('ids, properties, order, foreign members and features with nothing to simplify stay as they are', () => {
  const features = [
    { type: 'Feature', id: 'b', title: 'foreign', properties: { nested: { a: [1, null] } }, geometry: null },
    { ...feature('Point', [1.23456789012345, 2, 3]), id: 0, properties: null },
    feature('MultiPolygon', []),
    feature('Polygon', [[]]),
    line('5 5, 5 5'),
    feature('Polygon', [path('7 7, 8 8, 7 7')]),
  ];
  const collection = { type: 'FeatureCollection', name: 'things', features };
  expect(simplifyGeoJson(structuredClone(collection), TWENTY_KM)).toEqual(collection);
});

test('a feature, a geometry and a geometry collection come back as what they were, and are not changed', () => {
  const [given, expected] = [line('0 0, 1 0.01, 2 0'), line('0 0, 2 0')];
  const collected = ({ geometry }) => ({ type: 'GeometryCollection', geometries: [geometry] });
  expect(simplifyGeoJson(given, TWENTY_KM)).toEqual(expected);
  expect(simplifyGeoJson(given.geometry, TWENTY_KM)).toEqual(expected.geometry);
  expect(simplifyGeoJson(collected(given), TWENTY_KM)).toEqual(collected(expected));
  expect(given).toEqual(line('0 0, 1 0.01, 2 0'));
});

test('neighbours keep their own last digits and their own heights on a shared border', () => {
  const features = [line('0.1 0 5, 1 0.01 6, 2 0 7, 3 1 8'), line('3 1, 2.0000000000000004 0, 1 0.01, 0.1 0')];
  const [a, b] = coordinatesOf(features, TWENTY_KM);
  expect(a).toEqual(path('0.1 0 5, 2 0 7, 3 1 8'));
  expect(b).toEqual(path('3 1, 2.0000000000000004 0, 0.1 0'));
});

test('the corner of a T-junction goes into the edge that it lies on, at the height of that edge', () => {
  const [long] = coordinatesOf([line('0 0 0, 3 0.9 30, 6 1.81 0'), line('0 0, 1 0.3, 1 -5')], TWENTY_KM);
  expect(long).toEqual([
    [0, 0, 0],
    [1, 0.3, expect.closeTo(10)],
    [6, 1.81, 0],
  ]);
});

test('a polygon that passes a hair from its own edge is not joined to it', () => {
  const neck = polygon('0 0, 4 0, 4 2, 2 0.0000000000001, 0 2');
  expect(simplified([neck], TWENTY_KM)).toEqual([neck]);
});

test('lines that cross get no vertex there', () => {
  const features = [line('0 0, 1 0.01, 2 0'), line('0.5 -1, 0.5 1')];
  expect(coordinatesOf(features, TWENTY_KM)).toEqual([path('0 0, 2 0'), path('0.5 -1, 0.5 1')]);
});

describe.each(['consistent', 'detours'])('with %s', (topology) => {
  test('an island, its lake and a sliver between two neighbours keep an area at any tolerance', () => {
    const features = [
      polygon('9 9, 9.5 8.9, 10 9, 10 10, 9 10', '9.4 9.4, 9.4 9.6, 9.6 9.6, 9.6 9.4'),
      polygon('0 0, 1 0.1, 2 0, 1 -0.1'),
      polygon('0 0, 1 0.1, 2 0, 1 2'),
      polygon('0 0, 1 -0.1, 2 0, 1 -2'),
    ];
    const result = simplified(features, { tolerance: 1e6, topology });
    expect(result.map(isValid)).toEqual([true, true, true, true]);
    expect(result[1].geometry.coordinates[0]).toHaveLength(4);
    expect(relationsOf(result)).toEqual(relationsOf(features));
  });

  test('a town on a cape stays on land, and one on the border stays on it', () => {
    const towns = path('1 -0.05, 2.1 1').map((position) => feature('Point', position));
    const [land] = simplified([polygon('0 0, 1 -0.1, 2 0, 2.1 1, 2 2, 1 2.1, 0 2'), ...towns], {
      ...TWENTY_KM,
      topology,
    });
    expect(land).toEqual(polygon('0 0, 1 -0.1, 2 0, 2.1 1, 2 2, 0 2'));
  });

  test.each(METHOD_NAMES)('%s leaves valid polygons valid, and every two features related as they were', (method) => {
    const random = seeded(METHOD_NAMES.indexOf(method));
    const { coverage, nestedContours, spiral, islandsInHoles } = RANDOM_MAPS;
    for (const make of [coverage, nestedContours, spiral, islandsInHoles, () => fanBlades(20, 24)]) {
      const features = Object.values(make(random)).flat().filter(isValid).slice(0, 24);
      const result = simplified(features, { zoom: 1 + 4 * random(), method, topology });
      expect(result.filter(isValid), make.name).toHaveLength(features.length);
      // A sliver in which two polygons overlap may be simplified away.
      const before = relationsOf(features);
      const unlessOverlapping = (relations) => relations.filter((_, pair) => !before[pair].includes('Overlaps'));
      expect(unlessOverlapping(relationsOf(result)), make.name).toEqual(unlessOverlapping(before));
    }
  });

  test('the valid countries of the world stay valid, and all keep their rings', () => {
    const atlas = createRequire(import.meta.url)('world-atlas/countries-110m.json');
    const { features } = fromTopoJson(atlas, atlas.objects.countries);
    const result = simplified(features, { tolerance: 200_000, topology });
    const ringsOf = ({ geometry }) => geometry.coordinates.flat(geometry.type === 'Polygon' ? 0 : 1);
    expect(result.filter((after, n) => isValid(features[n]) && !isValid(after))).toEqual([]);
    expect(result.flatMap(ringsOf).filter((ring) => ring.length > 3)).toHaveLength(features.flatMap(ringsOf).length);
    expect(result.flatMap(ringsOf).flat().length).toBeLessThan(features.flatMap(ringsOf).flat().length / 3);
  });
});

describe('the tolerance', () => {
  test.each([
    // A hundredth of a degree in metres, on WGS 84.
    ['east at the equator', '0 -0.1, 0.01 0, 0 0.1', 1113.2],
    ['north at the equator', '-0.1 0, 0 0.01, 0.1 0', 1105.7],
    ['east at 60°', '0 59.9, 0.01 60, 0 60.1', 558.0],
    ['east beyond Mercator', '0 -87.9, 0.01 -88, 0 -88.1', 38.98],
    ['north beyond Mercator', '0 88, 10 88.01, 20 88', 1116.9],
  ])('is true %s', (_, text, metres) => {
    expect(keepsMiddle(text, { tolerance: metres * 0.998 })).toBe(true);
    expect(keepsMiddle(text, { tolerance: metres * 1.002 })).toBe(false);
  });

  test('follows the latitude along one line', () => {
    const [kept] = coordinatesOf([line('0 0, 0.01 1, 0 2, 0 70, 0.01 71, 0 72')], { tolerance: 500 });
    expect(kept).toContainEqual([0.01, 1]);
    expect(kept).not.toContainEqual([0.01, 71]);
  });

  test('holds in degrees too, for a long line that is straight in Mercator', () => {
    expect(keepsMiddle('0 0, 31.47 30, 75.46 60', { zoom: 2 })).toBe(true);
  });

  test('of a zoom is half a pixel of Mercator', () => {
    // At 60° a pixel of zoom 0 is 0.3516° high.
    expect(keepsMiddle('0 60, 5 60.18, 10 60', { zoom: 0 })).toBe(true);
    expect(keepsMiddle('0 60, 5 60.17, 10 60', { zoom: 0 })).toBe(false);
  });

  test('of area is in square metres', () => {
    // The triangle has 12.3 square kilometres.
    const options = { tolerance: 5000, method: 'sum-area' };
    expect(keepsMiddle('-0.1 0, 0 0.01, 0.1 0', { ...options, areaTolerance: 12e6 })).toBe(true);
    expect(keepsMiddle('-0.1 0, 0 0.01, 0.1 0', { ...options, areaTolerance: 13e6 })).toBe(false);
  });
});

describe('at the antimeridian', () => {
  test('a line that jumps across and one that runs on past 180 share their border, each in its own numbers', () => {
    const jumping = line('177 0, 178 0.01, 179 0, -179 0, -178 0.01, -177 0');
    const running = line('177 0, 178 0.01, 179 0, 181 0, 182 0.01, 183 0');
    const expected = ['177 0, 179 0, -179 0, -177 0', '177 0, 179 0, 181 0, 183 0'];
    expect(coordinatesOf([jumping, running], TWENTY_KM)).toEqual(expected.map(path));
  });

  test('a border past 180 goes round a town that is written west of Greenwich', () => {
    const features = [line('181 0, 182 0.1, 183 0'), feature('Point', [-178, 0.05])];
    expect(simplified(features, TWENTY_KM)).toEqual(features);
  });

  test('the two halves of a cut polygon still meet', () => {
    const halves = [
      polygon('170 0, 179.9999999 0, 179.9999999 0.1, 179.9 0.11, 170 5'),
      polygon('-180 0, -170 0, -170 5, -179.9 0.11, -180 0.1'),
    ];
    expect(simplified(halves, TWENTY_KM)).toEqual([
      polygon('170 0, 179.9999999 0, 179.9999999 0.1, 170 5'),
      polygon('-180 0, -170 0, -170 5, -180 0.1'),
    ]);
  });

  test('a small ring that passes from 180 to −180 keeps both its sides', () => {
    const ring = polygon('180 0, 179.99 0.01, 180 0.02, -180 0.02, -179.99 0.01, -180 0');
    expect(simplified([ring], TWENTY_KM)).toEqual([ring]);
  });

  test('a T-junction on an edge that crosses is shared', () => {
    const [crossing] = coordinatesOf([line('179 0, 183 0'), line('-178 0, -178 5')], TWENTY_KM);
    expect(crossing).toEqual(path('179 0, 182 0, 183 0'));
  });

  test('no edge grows so long that it reads as a jump', () => {
    expect(keepsMiddle('-100 0, 0 0, 100 0', TWENTY_KM)).toBe(true);
  });

  test('a polygon that reaches the pole keeps its corners there', () => {
    const wedge = polygon('0 -80, 40 -80, 40 -90, 20 -90, 0 -90');
    expect(simplified([wedge], TWENTY_KM)).toEqual([polygon('0 -80, 40 -80, 40 -90, 0 -90')]);
  });
});

test.each([
  [{}, /nothing says how far/],
  [{ zoom: 3, tolerance: 5 }, /both a zoom and a tolerance/],
  [{ tolerance: 0 }, /the tolerance is 0/],
  [{ zoom: 25 }, /the zoom is 25/],
  [{ zoom: 3, method: 'visvalingam' }, /the method is "visvalingam"/],
])('%o is refused', (options, message) => {
  expect(() => simplified([], options)).toThrow(message);
});
