import { expect, test } from 'vitest';
import { tileJson } from '../../../src/node/archive/tilejson.ts';

const describe = (bounds) => tileJson({ minZoom: 2, maxZoom: 9, bounds, layers: [] }, '/{z}/{x}/{y}');

test('the centre of a single point is that point at the last zoom', () => {
  expect(describe([2.5, 48, 2.5, 48]).center).toEqual([2.5, 48, 9]);
});

test('the centre of the world is at the first zoom', () => {
  expect(describe([-180, -85.0511288, 180, 85.0511288]).center).toEqual([0, 0, 2]);
});

test('bounds with no width or height are given some, within the world', () => {
  expect(describe([0, 0, 0, 0]).bounds).toEqual([-1e-7, -1e-7, 1e-7, 1e-7]);
  expect(describe([180, 1, 180, 2]).bounds).toEqual([179.9999999, 1, 180, 2]);
});
