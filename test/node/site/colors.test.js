import { expression, validateStyleMin } from '@maplibre/maplibre-gl-style-spec';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choicesFor } from '../../../src/node/site/model/choices.ts';
import { classesOf, classLabels } from '../../../src/node/site/model/classes.ts';
import { coloringOf } from '../../../src/node/site/model/coloring.ts';
import { layersOf } from '../../../src/node/site/model/description.ts';
import * as palettes from '../../../src/node/site/model/palettes.ts';
import { styleOf } from '../../../src/node/site/model/style.ts';

const quantilesOf = (read) => Array.from({ length: 21 }, (_, n) => read(n));
const numbers = (read, more) => ({ name: 'p', distinct: 1000, values: [], quantiles: quantilesOf(read), ...more });
const categories = (values, more) => ({ name: 'p', distinct: values.length, values, ...more });

function mapOf(...layers) {
  const zooms = { minZoom: 0, maxZoom: 10 };
  const whole = layers.map((layer) => ({
    name: 'a',
    ...zooms,
    geometry: 'Polygon',
    count: 1000,
    properties: [],
    ...layer,
  }));
  const place = { extent: [0, 40, 10, 50], center: [5, 45] };
  return {
    title: 't',
    tilesets: [{ name: 't', tileUrl: '{z}/{x}/{y}', encoding: 'mvt', ...zooms, ...place, layers: whole }],
  };
}

/** Gives the function that finds the legend's text for the colour which MapLibre gives a value. */
function reader(property, query = 'color-by=p') {
  const [layer] = layersOf(mapOf({ properties: [property] }));
  const { paint, legendAt } = coloringOf(layer, choicesFor(layer, new URLSearchParams(query)));
  const { value: compiled } = expression.createExpression(paint(), 'paint');
  return (value, zoom = 0) => {
    const color = compiled.evaluateWithoutErrorHandling(
      { zoom },
      { properties: value === undefined ? {} : { p: value } },
    );
    return legendAt(zoom).entries.find((entry) => entry.color === color)?.label ?? color;
  };
}

test('numbers get round classes by quantile, and a value on a break is in the class above', () => {
  const labelOf = reader(numbers((n) => 37 * n * n));
  expect([0, 149, 150, 3600, 1e9].map((value) => labelOf(value))).toEqual([
    'under 150',
    'under 150',
    '150 to 1,000',
    '1,000 to 4,000',
    '13,000 or more',
  ]);
  expect([labelOf(undefined), labelOf('12')]).toEqual(['No data', 'No data']);
});

test('breaks ascend and leave no end class empty, whatever the numbers', () => {
  const value = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.integer(),
    fc.float({ noNaN: true, noDefaultInfinity: true }),
  );
  const claim = fc.property(fc.array(value, { minLength: 1, maxLength: 30 }), (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    const quantiles = quantilesOf((n) => sorted[Math.round((n * (sorted.length - 1)) / 20)]);
    const { breaks } = classesOf(quantiles);
    expect(breaks.every((limit, i) => limit > (breaks[i - 1] ?? quantiles[0]) && limit <= quantiles[20])).toBe(true);
    expect(breaks.length > 0).toBe(quantiles[0] < quantiles[20]);
    expect(new Set(classLabels(breaks, quantiles[0], false)).size).toBe(breaks.length + 1);
  });
  fc.assert(claim, { seed: 1, numRuns: 1000 });
});

test('the few values above a common least one get a class of their own', () => {
  const labelOf = reader(numbers((n) => (n < 20 ? 0 : 5000)));
  expect([0, 3, 5000].map((value) => labelOf(value))).toEqual(['0', '1 or more', '1 or more']);
});

test('numbers on both sides of zero diverge from it', () => {
  expect(classesOf(quantilesOf((n) => 3 * n - 30))).toEqual({ breaks: [-20, -10, 0, 10, 20], belowZero: 3 });
});

test('years have no comma, and millions are short', () => {
  expect(classLabels([1950, 2000], 1900, true)).toEqual(['under 1950', '1950 to 2000', '2000 or more']);
  expect(classLabels([1500, 2.5e6], 0, true)).toEqual(['under 1,500', '1,500 to 2.5M', '2.5M or more']);
});

test('the zooms of a level have its classes, and the last zoom those of all deeper ones', () => {
  const byZoom = [{ minZoom: 0, maxZoom: 4, quantiles: quantilesOf((n) => 1000 * n) }];
  const labelOf = reader(numbers((n) => n, { byZoom }));
  expect([4.9, 5, 15].map((zoom) => labelOf(500, zoom))).toEqual(['under 2,000', '19 or more', '19 or more']);
});

test('each category has its own colour, until they run out', () => {
  const values = Array.from({ length: 20 }, (_, n) => `v${n}`);
  const labelOf = reader(categories(values));
  expect(values.map((value) => labelOf(value))).toEqual([...values.slice(0, 16), ...Array(4).fill('Other')]);
  expect([labelOf(undefined), labelOf('')]).toEqual(['No data', 'No data']);
  expect([true, 1, '#44aa99'].map((value) => reader(categories([true, 1, '1', '#44aa99']))(value))).toEqual([
    'true',
    '1',
    '#44aa99',
  ]);
});

test('a few whole numbers are codes, unless classes are asked for', () => {
  const codes = numbers((n) => 1 + (n >> 2), { distinct: 6, values: [1, 2, 3, 4, 5, 6] });
  expect([reader(codes)(6), reader(codes, 'color-by=p&color-as=classes')(6)]).toEqual(['6', '5 or more']);
});

test('codes stay codes where small polygons are merged, but not where they are summed', () => {
  const codes = (factor) => {
    const byZoom = [{ minZoom: 0, maxZoom: 4, quantiles: quantilesOf((n) => factor * (1 + (n >> 3))) }];
    return numbers((n) => 1 + (n >> 2), { distinct: 6, values: [1, 2, 3, 4, 5, 6], byZoom });
  };
  expect([reader(codes(1))(3), reader(codes(10))(3)]).toEqual(['3', 'under 20']);
});

test('more values than a legend can list are spread over all the colours that repeat', () => {
  const labelOf = reader(categories([], { distinct: 1000 }));
  const colors = Array.from({ length: 95 }, (_, n) => labelOf(`${n}`.padStart(2, '0')));
  expect([new Set(colors).size, labelOf(undefined)]).toEqual([11, 'No data']);
});

test.each(['', 'color-by=p', 'color-by=name&label-by=p', 'color-by=kind&hide=a-borders&label-by='])(
  'the style with the choices "%s" is valid, and has the same layers',
  (query) => {
    const byZoom = [{ minZoom: 2, maxZoom: 4, quantiles: quantilesOf(() => 7) }];
    const texts = [categories([], { name: 'name', distinct: 1000 }), categories([''], { name: 'kind' })];
    const properties = [numbers((n) => n - 5, { byZoom }), ...texts];
    const map = mapOf(
      { properties },
      { name: 'a-borders', role: 'borders', of: 'a', geometry: 'LineString' },
      { name: 'a-labels', role: 'labels', of: 'a', geometry: 'Point', properties },
      {
        name: 'b',
        geometry: 'Point',
        isClustered: true,
        properties: [...properties, numbers((n) => n, { name: 'point_count' })],
      },
      { name: 'c', geometry: 'LineString', properties },
    );
    const [usual, style] = ['', query].map((each) => styleOf(map, new URLSearchParams(each), 'viewer'));
    expect(validateStyleMin(style)).toEqual([]);
    expect(style.layers.map(({ id }) => id)).toEqual(usual.layers.map(({ id }) => id));
  },
);

test('a column with no heading colours nothing', () => {
  const [layer] = layersOf(mapOf({ properties: [numbers((n) => n, { name: '' })] }));
  expect(choicesFor(layer, new URLSearchParams())).toMatchObject({ colorBy: undefined, labelBy: [] });
});

test('polygons in one colour give way to what a property colours', () => {
  const properties = [numbers((n) => n)];
  const map = mapOf({ properties }, { name: 'b' }, { name: 'c', geometry: 'Point', properties });
  const fillOf = (query) => {
    const { paint } = styleOf(map, new URLSearchParams(query), 'viewer').layers.find(({ id }) => id === 'b fill');
    return [paint['fill-color'], paint['fill-opacity']];
  };
  expect(fillOf('')).toEqual([palettes.LAYERS[1], 0.2]);
  expect(fillOf('color-by=p')[1]).toBe(0);
  expect(fillOf('color-by=p&hide=a')).toEqual([palettes.LAND, 1]);
});

/** On linear RGB: normal sight, and the three dichromacies by Machado, Oliveira and Fernandes (2009). */
const SIGHTS = [
  '1 0 0  0 1 0  0 0 1',
  '.152 1.053 -.205  .115 .786 .099  -.004 -.048 1.052',
  '.367 .861 -.228  .280 .673 .047  -.012 .043 .969',
  '1.256 -.077 -.179  -.078 .931 .148  .005 .691 .304',
];
const TO_XYZ = '.434 .376 .190  .213 .715 .072  .018 .109 .873';

function labOf(color, sight) {
  const times = (text, vector) => {
    const matrix = text.split(/ +/).map(Number);
    return [0, 3, 6].map((row) =>
      Math.max(
        0,
        vector.reduce((sum, value, i) => sum + value * matrix[row + i], 0),
      ),
    );
  };
  const linear = [...Buffer.from(color.slice(1), 'hex')].map((byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4);
  const [x, y, z] = times(TO_XYZ, times(sight, linear)).map(Math.cbrt);
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

function leastDifference(colors) {
  const differences = SIGHTS.flatMap((sight) => {
    const labs = colors.map((color) => labOf(color, sight));
    return labs.flatMap((a, i) => labs.slice(0, i).map((b) => Math.hypot(...a.map((value, k) => value - b[k]))));
  });
  return Math.min(...differences);
}

test("each legend's colours stay apart for colour-blind readers, as red and green do not", () => {
  const { AREA_RAMP, MARK_RAMP, DIVERGING_RAMP, CATEGORIES, LAYERS, NO_DATA, DARK_NO_DATA, OTHER } = palettes;
  for (const ramp of [
    [...AREA_RAMP, NO_DATA],
    [...MARK_RAMP, DARK_NO_DATA],
    [...DIVERGING_RAMP, DARK_NO_DATA],
  ]) {
    expect(leastDifference(ramp)).toBeGreaterThan(8);
  }
  for (const set of [[...CATEGORIES, OTHER, NO_DATA], LAYERS]) expect(leastDifference(set)).toBeGreaterThan(14);
  expect(leastDifference(['#d62728', '#2ca02c'])).toBeLessThan(8);
});
