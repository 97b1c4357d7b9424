import { expect, test } from 'vitest';
import { TilePaths } from '../../../src/core/tile/tile-paths.ts';

test('long lines are split from the given one on, and the parts of each share their ends', () => {
  const paths = new TilePaths();
  for (const xs of [
    [1, 2, 3, 4],
    [5, 6, 7],
    [10, 11, 12, 13, 14],
    [20, 21, 22, 23],
  ]) {
    for (const x of xs) paths.lineTo(x, -x);
    paths.endPath(2);
  }
  paths.splitLines(1, 3);
  const xsOf = (line) =>
    [...paths.xy.data.subarray(paths.starts.data[line], paths.starts.data[line + 1])].filter((x) => x > 0);
  expect(Array.from({ length: paths.count }, (_, line) => xsOf(line).join(' '))).toEqual([
    '1 2 3 4',
    '5 6 7',
    '10 11 12',
    '12 13 14',
    '20 21 22',
    '22 23',
  ]);
});
