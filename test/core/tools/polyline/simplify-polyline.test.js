import { expect, test } from 'vitest';
import { simplifyPolyline } from '../../../../src/core/tools/polyline/simplify-polyline.ts';
import { path } from '../../../support/shapes.js';

test('the points that stay are the given arrays', () => {
  const points = path('0 0, 5 0.1, 10 0, 10 10');
  const result = simplifyPolyline(points, { tolerance: 0.5 });
  expect(result.map((point) => points.indexOf(point))).toEqual([0, 2, 3]);
});

test('a moved point is a copy that keeps its height', () => {
  const text = '0 0 1, 10 0.9 2, 20 -0.9 3, 20 -30 4';
  const points = path(text);
  const [, moved] = simplifyPolyline(points, { method: 'sleeve-centred', tolerance: 1 });
  expect(moved).toEqual([expect.closeTo(20, 1), expect.closeTo(-0.05, 2), 3]);
  expect(points).toEqual(path(text));
});

test('a polyline of under three points stays as it is', () => {
  for (const points of [[], path('1 2'), path('1 2, 1 2')]) {
    expect(simplifyPolyline(points, { tolerance: 1 })).toEqual(points);
  }
});

test('a wave whose lobes cancel goes under diff-area, unless a distance is given too, and stays under sum-area', () => {
  const wave = path('0 0, 10 10, 30 -10, 40 0');
  expect(simplifyPolyline(wave, { method: 'diff-area', areaTolerance: 0 })).toEqual(path('0 0, 40 0'));
  expect(simplifyPolyline(wave, { method: 'diff-area', areaTolerance: 0, tolerance: 9 })).toEqual(wave);
  expect(simplifyPolyline(wave, { method: 'sum-area', areaTolerance: 199 })).toEqual(wave);
});

test.each([
  [undefined, 'the tolerance is undefined'],
  [{ tolerance: -1 }, 'the tolerance is -1'],
  [{ tolerance: '1' }, 'the tolerance is "1"'],
  [{ tolerance: 1, method: 'best' }, 'the method is "best"'],
  [{ tolerance: 1, method: 'sum-area' }, 'the area tolerance is undefined'],
  [{ tolerance: 1, areaTolerance: 1 }, 'digital-zone measures no area'],
])('the options %j are refused', (options, text) => {
  expect(() => simplifyPolyline([], options)).toThrow(
    expect.objectContaining({ code: 'BAD_OPTION', message: expect.stringContaining(text) }),
  );
});

test.each([
  [path('0 0, 1 NaN'), 'point 1 of the polyline is [1, NaN]'],
  [path('0 0, 1 1, 1e300 0'), 'point 2 of the polyline is [1e+300, 0]'],
  [[{ x: 0, y: 0 }], 'point 0 of the polyline is not an array'],
  [[null], 'point 0 of the polyline is not an array'],
  [{ type: 'LineString' }, 'the polyline is not an array'],
])('the polyline %j is refused', (points, text) => {
  expect(() => simplifyPolyline(points, { tolerance: 1 })).toThrow(
    expect.objectContaining({ code: 'BAD_COORDINATES', message: expect.stringContaining(text) }),
  );
});
