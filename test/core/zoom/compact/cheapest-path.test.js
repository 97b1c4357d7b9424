import { expect, test } from 'vitest';
import { FloatList, IntList } from '../../../../src/core/base/lists.ts';
import { Bits } from '../../../../src/core/zoom/compact/bits.ts';
import { Chain } from '../../../../src/core/zoom/compact/chain.ts';
import { CheapestPath } from '../../../../src/core/zoom/compact/cheapest-path.ts';
import { Hull } from '../../../../src/core/zoom/compact/hull.ts';
import { ZoneEnds } from '../../../../src/core/zoom/compact/zone-ends.ts';
import { seeded } from '../../../support/seeded.js';

const BOUNDS = { limit: 1.99, pitch: 3.98 };
const BITS = new Bits(2048, 2);

/** A walk that bends a little at each step, and now and then turns back. */
function walk(random, count) {
  let [x, y, heading] = [random(), random(), 7 * random()];
  const stride = 1 + 5 * random();
  return Array.from({ length: count }, () => {
    heading += (random() - 0.5) * (random() < 0.15 ? 6 : 1.2);
    [x, y] = [x + stride * random() * Math.cos(heading), y + stride * random() * Math.sin(heading)];
    return [x, y];
  });
}

/** Stations along a walk. Some have the fallback's vertex, some no candidate at all, as where a place is tight. */
function randomStations(random, count, mostCandidates) {
  const source = walk(random, 3 * count);
  let at = 0;
  const stations = Array.from({ length: count }, (_, n) => {
    const [x, y] = source[at];
    const isKept = n === 0 || n === count - 1 || random() < 0.4;
    const candidates = isKept ? [[Math.round(x), Math.round(y)]] : [];
    for (let tries = n === 0 || n === count - 1 ? 0 : Math.floor(random() * mostCandidates); tries > 0; tries--) {
      const place = [Math.round(x + 4 * random() - 2), Math.round(y + 4 * random() - 2)];
      if (Math.hypot(place[0] - x, place[1] - y) <= BOUNDS.limit) candidates.push(place);
    }
    const station = { at, isKept, candidates };
    at += 1 + Math.floor(3 * random());
    return station;
  });
  return { source: source.slice(0, stations.at(-1).at + 1), stations };
}

function chainOf({ source, stations }) {
  const chain = new Chain();
  chain.clear();
  stations.forEach(({ at, isKept, candidates }, n) => {
    const numbers = candidates.map((place) => chain.addCandidate(...place));
    if (isKept) chain.fallback.push(numbers[0]);
    chain.closeStation();
    chain.addStation(...source[at], chain.fallback.length - 1);
    for (const place of source.slice(at + 1, stations[n + 1]?.at)) chain.witnesses.pushPair(...place);
  });
  return chain;
}

/** The narrowest strip has a side through two of the points, or is as steep as it may be. */
function fitsZone(points, pitch) {
  return [points, points.map(([x, y]) => [y, x])].some((turned) => {
    const slopes = turned.flatMap(([ax, ay]) => turned.map(([bx, by]) => (by - ay) / (bx - ax)));
    return [-1, 1, ...slopes.filter((slope) => Math.abs(slope) < 1)].some((slope) => {
      const heights = turned.map(([x, y]) => y - slope * x);
      return Math.max(...heights) - Math.min(...heights) <= pitch;
    });
  });
}

function distanceTo([ax, ay], [bx, by], [x, y]) {
  const [dx, dy] = [bx - ax, by - ay];
  const share = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(ax + share * dx - x, ay + share * dy - y);
}

/** The bits of the segment between two candidates, or Infinity if it is not allowed. */
function costsOf({ source, stations }) {
  const all = stations.flatMap(({ at, isKept, candidates }) =>
    candidates.map((place, n) => ({ at, place, isFallback: isKept && n === 0 })),
  );
  const fallback = all.filter(({ isFallback }) => isFallback);
  const isAllowed = (a, b) => {
    if (a.isFallback && fallback[fallback.indexOf(a) + 1] === b) return true;
    const passed = source.slice(a.at, b.at + 1);
    const isNear = (place) => distanceTo(a.place, b.place, place) <= BOUNDS.limit;
    return a.at < b.at && passed.every(isNear) && fitsZone(passed, BOUNDS.pitch);
  };
  return all.map((a) =>
    all.map((b) => (isAllowed(a, b) ? BITS.of(b.place[0] - a.place[0], b.place[1] - a.place[1]) : Infinity)),
  );
}

/** Walks every path. */
function leastCost(costs, from, end) {
  if (from === end) return 0;
  const onward = costs[from].slice(0, end + 1).map((cost, to) => cost < Infinity && cost + leastCost(costs, to, end));
  return Math.min(...onward.filter((cost) => cost !== false));
}

/** Searches between each two of the fallback's vertices that are pinned. */
function pathOf(chain, pins) {
  const [search, path] = [new CheapestPath(chain, BOUNDS, BITS), new IntList()];
  search.open();
  for (let n = pins.length - 1; n > 0; n--) search.search(pins[n - 1], pins[n]);
  search.trace(path);
  return [...path.view()];
}

const sumOverPairs = (list, measure) => list.slice(1).reduce((sum, to, n) => sum + measure(list[n], to), 0);

test('on a small chain, no path through the pinned vertices is cheaper than the one found', () => {
  let improved = 0;
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    const given = randomStations(random, 3 + (seed % 7), 4);
    const [chain, costs] = [chainOf(given), costsOf(given)];
    const fallback = [...chain.fallback.view()];
    const pins = [...fallback.keys()].filter((n) => n === 0 || n === fallback.length - 1 || random() < 0.25);
    const found = sumOverPairs(pathOf(chain, pins), (from, to) => costs[from][to]);
    const least = sumOverPairs(pins, (first, last) =>
      last === first + 1 ? costs[fallback[first]][fallback[last]] : leastCost(costs, fallback[first], fallback[last]),
    );
    expect(found, `seed ${seed}`).toBe(least);
    if (found < sumOverPairs(fallback, (from, to) => costs[from][to])) improved++;
  }
  expect(improved).toBeGreaterThan(200);
});

test('on a long chain, every segment is allowed, and the paths cost within 2% of the least', () => {
  let [found, least] = [0, 0];
  for (let seed = 0; seed < 20; seed++) {
    const given = randomStations(seeded(seed), 40, 8);
    const [chain, costs] = [chainOf(given), costsOf(given)];
    found += sumOverPairs(pathOf(chain, [0, chain.fallback.length - 1]), (from, to) => costs[from][to]);
    const reached = [0];
    while (reached.length < costs.length) {
      reached.push(Math.min(...reached.map((cost, from) => cost + costs[from][reached.length])));
    }
    least += reached.at(-1);
  }
  expect(found).toBeGreaterThanOrEqual(least);
  expect(found).toBeLessThan(1.02 * least);
});

test('a zone ends at the last vertex up to which the chain fits a strip', () => {
  const zones = new ZoneEnds();
  for (let seed = 0; seed < 100; seed++) {
    const points = walk(seeded(seed), 14);
    const xy = new FloatList();
    xy.append(points.flat());
    zones.find(xy, BOUNDS.pitch);
    const expected = points.map((_, first) =>
      points.findLastIndex((_, last) => last >= first && fitsZone(points.slice(first, last + 1), BOUNDS.pitch)),
    );
    expect([...zones.lastFitting.data.subarray(0, points.length)], `seed ${seed}`).toEqual(expected);
  }
});

test('the corners of a hull reach as far as its points in every direction, but for the slack', () => {
  const slack = 0.05;
  const hull = new Hull(slack);
  let picked = 0;
  for (let seed = 0; seed < 50; seed++) {
    const points = walk(seeded(seed), 60);
    const corners = new FloatList();
    hull.points.length = 0;
    hull.points.append(points.flat());
    hull.pick(corners);
    picked += corners.length / 2;
    const reachOf = (xy, angle) =>
      Math.max(...xy.flatMap((x, i) => (i % 2 ? [] : x * Math.cos(angle) + xy[i + 1] * Math.sin(angle))));
    const shortfalls = Array.from(
      { length: 63 },
      (_, n) => reachOf(points.flat(), n / 10) - reachOf([...corners.view()], n / 10),
    );
    expect(Math.max(...shortfalls), `seed ${seed}`).toBeLessThanOrEqual(2 * slack);
  }
  expect(picked).toBeLessThan(50 * 25);
});
