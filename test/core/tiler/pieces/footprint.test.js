import { expect, test } from 'vitest';
import { FloatList } from '../../../../src/core/base/lists.ts';
import { side, squaredDistance } from '../../../../src/core/base/predicates.ts';
import { Footprint } from '../../../../src/core/tiler/pieces/footprint.ts';
import { outermostPoints } from '../../../../src/core/tiler/pieces/outermost.ts';
import { seeded } from '../../../support/shapes.js';

const SIZE = 100_000;

function walk(random, count, stride) {
  const xy = Float64Array.from({ length: 2 * count }, () => Math.round(random() * SIZE));
  for (let i = 2; i < xy.length; i++) xy[i] = xy[i - 2] + Math.round((random() - 0.5) * stride);
  return xy;
}

const footprintOf = (xy) => new Footprint({ xy, arcStart: Int32Array.of(0, xy.length / 2) }, Int32Array.of(0));

function distanceBetween([ax, ay, bx, by], [cx, cy, dx, dy]) {
  const crosses =
    side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) < 0 &&
    side(cx, cy, dx, dy, ax, ay) * side(cx, cy, dx, dy, bx, by) < 0;
  const toEnds = [
    [ax, ay, bx, by, cx, cy],
    [ax, ay, bx, by, dx, dy],
    [cx, cy, dx, dy, ax, ay],
    [cx, cy, dx, dy, bx, by],
  ];
  return crosses ? 0 : Math.sqrt(Math.min(...toEnds.map((six) => squaredDistance(...six))));
}

test('every edge within the margin is met, and none far beyond it', () => {
  const random = seeded(1);
  const verdicts = new Set();
  for (let round = 0; round < 10; round++) {
    const xy = walk(random, 200, 8000);
    const footprint = footprintOf(xy);
    for (let query = 0; query < 200; query++) {
      const [edge, margin] = [walk(random, 2, 30_000), random() * 3000];
      const distances = Array.from({ length: 199 }, (_, n) => distanceBetween(edge, xy.subarray(2 * n)));
      const isMet = footprint.meetsEdge(...edge, { stray: 0, margin });
      if (Math.min(...distances) <= margin) expect(isMet).toBe(true);
      if (Math.min(...distances) > 2 * margin + 6000) expect(isMet).toBe(false);
      verdicts.add(isMet);
    }
  }
  expect(verdicts.size).toBe(2);
});

test('a long diagonal does not take in its whole box', () => {
  expect(footprintOf(Float64Array.of(0, 0, SIZE, SIZE)).meetsPoint(SIZE / 2, SIZE / 4, { stray: 0, margin: 10 })).toBe(
    false,
  );
});

test("what is drawn for a chain strays from it only inside the chain's box", () => {
  const corner = footprintOf(Float64Array.of(0, 0, 0, 100, 100, 100));
  expect(corner.meetsPoint(30, 70, { stray: 40, margin: 1 })).toBe(true);
  expect(corner.meetsPoint(-30, 70, { stray: 40, margin: 1 })).toBe(false);
});

test('of a crowd that no chain enters, a few points are kept that reach as far in every direction', () => {
  const random = seeded(2);
  const crowd = Float64Array.from({ length: 20_000 }, () => Math.round(random() * SIZE));
  const kept = new FloatList();
  outermostPoints(crowd.slice(), footprintOf(Float64Array.of(-SIZE, 0, -SIZE, SIZE)), kept);
  expect(kept.length).toBeLessThan(crowd.length / 10);
  for (let angle = 0; angle < 7; angle += 0.1) {
    const along = (xy) =>
      xy.reduce(
        (most, x, i) => (i % 2 ? most : Math.max(most, x * Math.cos(angle) + xy[i + 1] * Math.sin(angle))),
        -Infinity,
      );
    expect(along(kept.view())).toBe(along(crowd));
  }
});

test('the points beside a chain that passes through a crowd are all kept', () => {
  const random = seeded(3);
  const crowd = Float64Array.from({ length: 4000 }, () => Math.round(random() * SIZE));
  const beside = [SIZE / 2 + 3, SIZE / 2];
  const kept = new FloatList();
  outermostPoints(Float64Array.of(...crowd, ...beside), footprintOf(Float64Array.of(0, 0, SIZE, SIZE)), kept);
  expect(kept.view().some((x, i) => i % 2 === 0 && x === beside[0] && kept.data[i + 1] === beside[1])).toBe(true);
});
