import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { precisionAt } from '../../../src/core/simplify/precision.ts';
import { seamCellsOf } from '../../../src/core/zoom/routes/seam-cells.ts';

const precision = precisionAt(10, checkOptions({ maxZoom: 10 }));
const cellsOf = (...ends) => [
  ...seamCellsOf(new Int32Array(0), new Float64Array(0), precision, Float64Array.from(ends)).xy,
];

test('a segment that ends beside the middle of a long one makes its crossing there hot', () => {
  const long = [500, 4000, 20 * 8192, 4000];
  const line = 10 * 8192 + 128;
  expect(cellsOf(...long, line + 1, 4001, line + 1, 9000)).toEqual([line, 4000]);
  expect(cellsOf(...long, line + 9, 4001, line + 9, 9000)).toEqual([]);
});
