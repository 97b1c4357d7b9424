import { describe, expect, test } from 'vitest';
import { digitalSegments } from '../../../../src/core/tools/polyline/digital-segments.ts';
import { path } from '../../../support/shapes.js';
import { samplesOf } from '../../simplify/methods/brute-force.js';
import { casesOf, KINDS, pairsOf } from '../../simplify/methods/chains.js';

const HAIR = 1e-8;
const apart = ([ax, ay], [bx, by]) => Math.max(Math.abs(ax - bx), Math.abs(ay - by));

/** Whether an edge comes within one pixel of a pixel's centre along both axes, so within half of its square. */
function comesNear([a, b], centre) {
  const spans = [0, 1].map((axis) =>
    [-1 - HAIR, 1 + HAIR].map((side) => (centre[axis] + side - a[axis]) / (b[axis] - a[axis])).sort((s, t) => s - t),
  );
  return Math.max(0, spans[0][0], spans[1][0]) <= Math.min(1, spans[0][1], spans[1][1]);
}

function isConnected(pixels) {
  const reached = new Set([pixels[0]]);
  for (const pixel of reached) for (const other of pixels) if (apart(pixel, other) <= 1) reached.add(other);
  return reached.size === pixels.length;
}

describe.each(Object.keys(KINDS))('on %s chains', (kind) => {
  const cases = casesOf(kind, { longest: 25 }).map(({ points, tolerance: { pitch } }) => {
    return { points, pitch, segments: digitalSegments(points, { pitch }) };
  });

  test('each zone holds its stretch', () => {
    for (const { points, pitch, segments } of cases) {
      const outside = segments.flatMap(({ from, to, zone }) =>
        points.slice(from, to + 1).filter(([x, y]) => {
          const [along, across] = zone.axis === 'x' ? [x, y] : [y, x];
          const height = across - zone.slope * along - zone.offset;
          return Math.max(zone.min - along, along - zone.max, -height, height - pitch, Math.abs(zone.slope) - 1) > HAIR;
        }),
      );
      expect(outside).toEqual([]);
    }
  });

  test('the rendering and the source are within half a pixel of each other', () => {
    for (const { points, pitch, segments } of cases) {
      for (const { from, to, pixels } of segments) {
        const chain = points.slice(from, to + 1).map(([x, y]) => [x / pitch, y / pitch]);
        const drawn = pixels();
        expect(samplesOf(chain, 16).filter((point) => drawn.every((p) => apart(p, point) > 1 + HAIR))).toEqual([]);
        expect(drawn.filter((pixel) => !pairsOf(chain).some((edge) => comesNear(edge, pixel)))).toEqual([]);
      }
    }
  });

  test('the rendering is 8-connected', () => {
    for (const { segments } of cases) expect(isConnected(segments.flatMap(({ pixels }) => pixels()))).toBe(true);
  });
});

test('a steep line is drawn a pixel a row, in the direction of travel', () => {
  const [segment] = digitalSegments(path('2 6, 0 0'), { pitch: 2 });
  expect(segment.zone).toEqual({ axis: 'y', slope: 1 / 3, offset: -1, min: -1, max: 7 });
  expect(segment.pixels()).toEqual(path('1 3, 1 2, 0 1, 0 0'));
});

test('a pitch of 0 is refused, and so is drawing with one far too small', () => {
  expect(() => digitalSegments(path('0 0, 1 1'), { pitch: 0 })).toThrow('the pitch is 0');
  expect(digitalSegments(path('0 0, 1 1'), { pitch: 1e-9 })[0].pixels).toThrow('large enough to draw points 0 to 1');
});
