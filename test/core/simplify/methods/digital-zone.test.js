import { expect, test } from 'vitest';
import { IntList } from '../../../../src/core/base/lists.ts';
import { digitalZone } from '../../../../src/core/simplify/methods/digital-zone.ts';
import { anyShortcut } from '../../../../src/core/simplify/methods/method.ts';
import { fitsZone, setZone } from '../../../../src/core/simplify/methods/zone/criterion.ts';
import { compiledKernel, plainKernel } from '../../../../src/core/simplify/methods/zone/load.ts';
import { KEPT, MOST_VERTICES } from '../../../../src/core/simplify/methods/zone/tables.ts';
import { seeded } from '../../../support/shapes.js';

const TOLERANCE = { chord: 0.456, pitch: 1 };

function distance([x, y], [ax, ay], [bx, by]) {
  const share = Math.max(
    0,
    Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0),
  );
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

/** Buzer's equation 1, by trying each slope at which a strip's height can be least. */
function zoneError(chain) {
  const through = chain.flatMap(([ax, ay]) => chain.map(([bx, by]) => (by - ay) / (bx - ax)));
  const height = (slope) =>
    Math.max(...chain.map(([x, y]) => y - slope * x)) - Math.min(...chain.map(([x, y]) => y - slope * x));
  const ends = [chain[0][0], chain.at(-1)[0]];
  const overshoot = Math.max(...chain.map(([x]) => Math.max(Math.min(...ends) - x, x - Math.max(...ends))));
  return Math.max(Math.min(...[-1, 1, ...through.filter((slope) => Math.abs(slope) < 1)].map(height)), 2 * overshoot);
}

const keepsChord = (chain) => chain.every((vertex) => distance(vertex, chain[0], chain.at(-1)) <= TOLERANCE.chord);
const fits = (chain) =>
  keepsChord(chain) && Math.min(zoneError(chain), zoneError(chain.map(([x, y]) => [y, x]))) <= TOLERANCE.pitch;

function fewest(chain, isAllowed) {
  const counts = [0];
  for (let to = 1; to < chain.length; to++) {
    counts[to] = 1 + Math.min(...counts.filter((_, from) => to === from + 1 || isAllowed(from, to)));
  }
  return counts.at(-1);
}

const someShortcuts = (from, to) => to - from < 90 && (from * 7 + to * 3) % 5 !== 0;
const plain = plainKernel(someShortcuts);

/** The kernel's own test of a shortcut, for chains on which `fits` would take too long. It holds until the next call. */
function quickTestOf(chain) {
  plain.xy.set(chain.flat());
  setZone(TOLERANCE.chord, TOLERANCE.pitch);
  return fitsZone;
}

function simplify(chain, allows = anyShortcut) {
  const kept = new IntList();
  digitalZone(Float64Array.from(chain.flat()), 0, chain.length - 1, TOLERANCE, allows, kept);
  return [0, ...kept.view()];
}

const KINDS = {
  wandering: (random, [x, y]) => [x + random() * 1.2 - 0.3, y + random() * 1.2 - 0.6],
  'zigzagging at 45°': (random, _, i) => [
    i * 0.7 + (i % 2 ? 0.5 : 0) * random() ** 0.2 * Math.cos(i),
    i * 0.7 + (random() - 0.5) * 1.1,
  ],
  backtracking: (random, [x]) => [x + random() * 2 - 0.9, random() * 0.3],
  'on a grid, with repeats': (random, [x, y]) => [
    x + Math.floor(random() * 3) * 0.31,
    y + Math.floor(random() * 3 - 1) * 0.31,
  ],
};

test.for(Object.keys(KINDS))('the count of segments equals brute force on chains that are %s', (kind) => {
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const chain = [[0, 0]];
    for (let i = 1, length = 3 + random() * 11; i < length; i++) chain.push(KINDS[kind](random, chain.at(-1), i));
    if (seed % 5 === 0) chain.push(chain[0]);
    const allows = (from, to) => seed % 2 === 0 || (from * 7 + to * 3 + seed) % 4 !== 0;
    const isAllowed = (from, to) => allows(from, to) && fits(chain.slice(from, to + 1));
    const kept = simplify(chain, allows);
    expect(kept.length - 1, `seed ${seed}`).toBe(fewest(chain, isAllowed));
    expect(kept.slice(1).filter((to, n) => to > kept[n] + 1 && !isAllowed(kept[n], to))).toEqual([]);
  }
});

test('a chord within the tolerance is refused where no strip of one pitch holds the chain', () => {
  const chain = [
    [0, 0],
    [2.7, 3.3],
    [4.3, 3.7],
    [4.7, 5.3],
    [8, 8],
  ];
  expect([keepsChord(chain), fits(chain)]).toEqual([true, false]);
  expect(simplify(chain).length).toBeGreaterThan(2);
});

test.for([0, 0.1, 0.8])(
  'a chain of 100,000 vertices with noise of %f pixels keeps the bound with few of them',
  (noise) => {
    const random = seeded(5);
    const chain = Array.from({ length: 100_000 }, (_, i) => [
      i / 500,
      30 * Math.sin(i / 20_000) + noise * (random() - 0.5),
    ]);
    const kept = simplify(chain);
    expect(kept.slice(1).filter((to, n) => !keepsChord(chain.slice(kept[n], to + 1)))).toEqual([]);
    expect(kept.length).toBeLessThan(noise < 0.5 ? 20 : 5000);
  },
);

/** A walk whose heading wanders by up to `turn` at each edge. */
function walk(seed, { edges, edge, turn }) {
  const random = seeded(seed);
  const chain = [[0, 0]];
  for (let heading = 7 * random(), bend = 0; chain.length <= edges; heading += bend) {
    bend = 0.5 * bend + turn * (random() - 0.5);
    const [x, y] = chain.at(-1);
    chain.push([x + edge * Math.cos(heading), y + edge * Math.sin(heading)]);
  }
  return chain;
}

const LONG_CHAINS = {
  sparse: { edges: 300, edge: 1, turn: 1 },
  smooth: { edges: 300, edge: 0.5, turn: 0.2 },
  rough: { edges: 300, edge: 0.15, turn: 1.5 },
};

test.for(Object.keys(LONG_CHAINS))('long %s chains keep at most 2 in 100 more segments than the fewest', (kind) => {
  let [found, least] = [0, 0];
  for (let seed = 0; seed < 20; seed++) {
    const chain = walk(seed, LONG_CHAINS[kind]);
    const kept = simplify(chain);
    expect(kept.slice(1).filter((to, n) => !fits(chain.slice(kept[n], to + 1)))).toEqual([]);
    found += kept.length - 1;
    least += fewest(chain, quickTestOf(chain));
  }
  expect(found).toBeLessThanOrEqual(1.02 * least);
});

test('a chain of 200 edges keeps the fewest segments, even if it is noise', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const chain = Array.from({ length: 201 }, (_, n) => [0.1 * n + random(), 1.1 * random()]);
    expect(simplify(chain).length - 1).toBe(fewest(chain, quickTestOf(chain)));
  }
});

test.for([0.02, 0.002])('segments found among the corners of a chain with edges of %f pixels fit all of it', (edge) => {
  for (let seed = 0; seed < 10; seed++) {
    const chain = walk(seed, { edges: 10_000, edge, turn: 0.3 });
    const kept = simplify(chain);
    expect(kept.length).toBeLessThan(chain.length / 50);
    const fitsQuickly = quickTestOf(chain);
    expect(kept.slice(1).filter((to, n) => !fitsQuickly(kept[n], to))).toEqual([]);
  }
});

test('a long chain takes no shortcut that is refused', () => {
  for (let seed = 0; seed < 30; seed++) {
    const chain = walk(seed, { edges: 600, edge: 0.05, turn: 0.3 });
    const allows = (from, to) => to - from < 10 + 3 * seed && (from * 7 + to * 3) % 5 !== 0;
    const kept = simplify(chain, allows);
    const isWrong = (from, to) => to > from + 1 && !(allows(from, to) && keepsChord(chain.slice(from, to + 1)));
    expect(kept.at(-1)).toBe(600);
    expect(kept.slice(1).filter((to, n) => to <= kept[n] || isWrong(kept[n], to))).toEqual([]);
  }
});

test.for([0.5, 0.02])('a chain with edges of %f pixels is simplified alike wherever it is in the array', (edge) => {
  const chain = walk(1, { edges: 3000, edge, turn: 0.5 });
  for (const offset of [1, 7, 100]) {
    const xy = Float64Array.from([...walk(2, { edges: offset - 1, edge, turn: 1 }), ...chain, [5, 5]].flat());
    const kept = new IntList();
    digitalZone(xy, offset, offset + 3000, TOLERANCE, anyShortcut, kept);
    expect([0, ...kept.view().map((vertex) => vertex - offset)]).toEqual(simplify(chain));
  }
});

test('the kernel keeps the same vertices as WebAssembly and as JavaScript', () => {
  const compiled = compiledKernel(someShortcuts);
  for (let seed = 0; seed < 240; seed++) {
    const edges = [10, 60, 200, 4000][seed % 4];
    const chain = walk(seed, { edges, edge: [1, 0.2, 0.05, 0.01, 0.001][seed % 5], turn: 0.1 + (seed % 7) / 4 });
    const [fast, slow] = [compiled, plain].map((kernel) => {
      kernel.xy.set(chain.flat());
      return kernel.tables.slice(KEPT, KEPT + kernel.simplify(edges, TOLERANCE.chord, TOLERANCE.pitch, seed % 3 === 0));
    });
    expect(fast[0]).toBe(edges);
    expect(fast, `seed ${seed}`).toEqual(slow);
  }
});

test('so it does where single precision overflows, underflows or blurs the tolerance, and every segment fits', () => {
  const compiled = compiledKernel(someShortcuts);
  for (const [scale, edge] of [1e-25, 1e-20, 1, 1e18, 1e25].flatMap((scale) =>
    [0.2, 1e8].map((edge) => [scale, edge]),
  )) {
    const chain = walk(3, { edges: 2000, edge, turn: 0.05 / edge }).map(([x, y]) => [scale * x, scale * y]);
    const [chord, pitch] = [scale * TOLERANCE.chord, scale * TOLERANCE.pitch];
    const [fast, slow] = [compiled, plain].map((kernel) => {
      kernel.xy.set(chain.flat());
      return [0, ...kernel.tables.slice(KEPT, KEPT + kernel.simplify(2000, chord, pitch, false)).reverse()];
    });
    expect(fast, `scale ${scale}, edges of ${edge}`).toEqual(slow);
    expect(fast.length).toBeLessThan(1000);
    plain.xy.set(chain.flat());
    setZone(chord, pitch);
    expect(fast.slice(1).filter((to, n) => !fitsZone(fast[n], to))).toEqual([]);
  }
});

test('a zigzag that is longer than the kernel has room for keeps every vertex, and a straight line one more', () => {
  const last = MOST_VERTICES + 5;
  const keptOf = (height) => {
    const kept = new IntList();
    const xy = new Float64Array(2 * last + 2).map((_, i) => (i & 1 ? height * (i & 2) : i));
    digitalZone(xy, 0, last, TOLERANCE, anyShortcut, kept);
    return kept.view();
  };
  expect([...keptOf(0)]).toEqual([MOST_VERTICES - 1, last]);
  expect(keptOf(5).filter((vertex, n) => vertex === n + 1)).toHaveLength(last);
});
