import { describe, expect, test } from 'vitest';
import { simplifyPolyline } from '../../../../src/core/tools/polyline/simplify-polyline.ts';
import { SleeveStream } from '../../../../src/core/tools/polyline/sleeve-stream.ts';
import { path } from '../../../support/shapes.js';
import { casesOf, KINDS, times } from '../../simplify/methods/chains.js';

describe.each(['sleeve', 'sleeve-wide', 'sleeve-centred'])('a stream by %s', (method) => {
  const options = { method, tolerance: 0.7 };

  test.each(Object.keys(KINDS))('gives what the whole polyline gives, for one %s chain after another', (kind) => {
    const stream = new SleeveStream(options);
    for (const points of [[], path('1 2'), ...casesOf(kind, { seeds: 40, longest: 50 }).map((given) => given.points)]) {
      const result = [...points.flatMap((point) => stream.push(point)), ...stream.end()];
      expect(result).toEqual(simplifyPolyline(points, options));
    }
  });

  test('settles a corner two points after it', () => {
    const stream = new SleeveStream(options);
    const settled = path('0 0, 9 0, 9 9, 9 18').map((point) => stream.push(point));
    expect(settled).toEqual([[[0, 0]], [], [], [[9, 0]]]);
  });

  test('settles a turning point without waiting for the way back to end', () => {
    const stream = new SleeveStream(options);
    const points = [[0, 0], ...times(1000, (i) => [1000 - i, 0])];
    expect(points.flatMap((point) => stream.push(point))).toEqual(path('0 0, 1000 0'));
  });
});

test('a bad point is refused by its number, and the stream goes on without it', () => {
  const stream = new SleeveStream({ tolerance: 1 });
  stream.push([0, 0]);
  expect(() => stream.push([1])).toThrow('point 1 of the polyline is [1]');
  expect([...stream.push([5, 5]), ...stream.end()]).toEqual([[5, 5]]);
});

test('only a sleeve can be a stream', () => {
  expect(() => new SleeveStream({ method: 'digital-zone', tolerance: 1 })).toThrow('one of sleeve, sleeve-wide');
});
