// Seeded chains of the kinds that break simplifiers, as arrays of [x, y], and a way to run a method on one.
import { IntList } from '../../../../src/core/base/lists.ts';
import { METHODS } from '../../../../src/core/simplify/methods/choices.ts';
import { anyShortcut } from '../../../../src/core/simplify/methods/method.ts';
import { seeded } from '../../../support/shapes.js';

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const whole = (random, least, most) => least + Math.floor(random() * (most - least + 1));

function walk(count, step) {
  let at = [0, 0];
  return times(count, () => {
    const [dx, dy] = step();
    at = [at[0] + dx, at[1] + dy];
    return at;
  });
}

function turned(random, points) {
  const angle = 2 * Math.PI * random();
  return points.map(([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)]);
}

const forward = (random, count, back) =>
  turned(
    random,
    walk(count, () => [2 * random() - back, random() - 0.5]),
  );

/** Reverses stretches until no two edges cross, which leaves hooks and spirals. */
function untangled(points) {
  const turn = ([ax, ay], [bx, by], [cx, cy]) => (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  const parts = (a, b, c, d) => turn(a, b, c) * turn(a, b, d) < 0;
  for (let i = 1; i < points.length; i++) {
    for (let j = i + 1; j + 1 < points.length; j++) {
      const [a, b, c, d] = [points[i - 1], points[i], points[j], points[j + 1]];
      if (parts(a, b, c, d) && parts(c, d, a, b)) {
        return untangled(points.toSpliced(i, j - i + 1, ...points.slice(i, j + 1).reverse()));
      }
    }
  }
  return points;
}

export const KINDS = {
  monotone: (random, count) => forward(random, count, 0),
  backtracking: (random, count) => forward(random, count, 0.8),
  winding: (random, count) => untangled(times(count, () => [4 * random(), 4 * random()])),
  tangled: (random, count) => walk(count, () => [2 * random() - 1, 2 * random() - 1]),
  closed: (random, count) => {
    const open = walk(count - 1, () => [2 * random() - 1, 2 * random() - 1]);
    return [...open, open[0]];
  },
  collinear: (random, count) => {
    const [dx, dy] = [whole(random, -2, 2), whole(random, -2, 2)];
    return walk(count, () => [whole(random, -2, 3) / 2, 0]).map(([t]) => [t * dx, t * dy]);
  },
  'repeated-point': (random, count) =>
    forward(random, count, 0.3)
      .flatMap((point) => times(whole(random, 1, 3), () => point))
      .slice(0, count),
  'whole-number': (random, count) => walk(count, () => [whole(random, -1, 2), whole(random, -1, 1)]),
};

/** Chains of one kind, with tolerances that whole numbers meet exactly. Every other one refuses some shortcuts. */
export function casesOf(kind, { seeds = 150, longest = 14 } = {}) {
  return times(seeds, (seed) => {
    const random = seeded(seed);
    const points = KINDS[kind](random, whole(random, 2, longest));
    const chord = [0.25, 0.5, 1, 1.5][whole(random, 0, 3)];
    const tolerance = { chord, pitch: 2 * chord, area: 2 * random() ** 2 };
    const refused = times(points.length, () => times(points.length, () => random() < 0.3));
    return { seed, points, tolerance, allows: seed % 2 ? (from, to) => !refused[from][to] : anyShortcut };
  });
}

/** Runs a method on a chain that lies between other vertices. Gives the kept vertices, and where they are drawn. */
export function run(method, { points, tolerance, allows = anyShortcut }, { moves = true } = {}) {
  const xy = Float64Array.from([[9e9, 9e9], ...points, [-9e9, 9e9]].flat());
  const placed = new Float64Array(xy.length).fill(Number.NaN);
  const list = new IntList();
  list.push(1);
  const shifted = (from, to) => {
    if (to <= from + 1) throw new Error(`${method} asked about ${from}-${to}, which skips no vertex`);
    return allows(from - 1, to - 1);
  };
  METHODS[method](
    xy,
    1,
    points.length,
    tolerance,
    allows === anyShortcut ? allows : shifted,
    list,
    moves ? placed : undefined,
  );
  const kept = Array.from(list.view(), (vertex) => vertex - 1);
  const drawn = kept.map((i) => (Number.isNaN(placed[2 * i + 2]) ? points[i] : [placed[2 * i + 2], placed[2 * i + 3]]));
  return { kept, drawn };
}

export const pairsOf = (list) => list.slice(1).map((item, n) => [list[n], item]);
