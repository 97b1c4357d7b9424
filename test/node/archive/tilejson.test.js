import { expect, test } from 'vitest';
import { tileJson } from '../../../src/node/archive/tilejson.ts';

const describe = (bounds) => tileJson({ minZoom: 2, maxZoom: 9, bounds, layers: [] }, '/{z}/{x}/{y}');

test('bounds with no width or height are given some, within the world', () => {
  expect(describe([0, 0, 0, 0]).bounds).toEqual([-1e-7, -1e-7, 1e-7, 1e-7]);
  expect(describe([180, 1, 180, 2]).bounds).toEqual([179.9999999, 1, 180, 2]);
});
