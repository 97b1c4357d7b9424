// The crossings among paths that share their edges. A hundred routes that cross a hundred others at one corner make
// ten thousand crossings, but one crossing of two bundles. Bundles are followed along a common stretch together, and
// split where their paths do:
//
//      ══╗        ╔══ a           a and b enter from the north, c from the south.
//        ╠════════╬══ c           Of the two bundles that a and b split into,
//      ──┘        ╚══ b           one crosses c.

import { append } from './collections.ts';
import { beginningAt, type Contact, type Crossing, crossingAt, nextStop, outcomeAt } from './crossing.ts';
import type { EdgeIndex } from './edge-index.ts';
import type { Edges } from './edges.ts';
import type { Point } from './segment.ts';
import type { Twins } from './twins.ts';

/** So few pairs of edges are quicker to try one by one. */
const FEW_PAIRS = 9;

/** A crossing that begins on each of `firsts` with each of `seconds`. Both lists rise. */
export interface BundleCrossing extends Crossing {
  firsts: number[];
  seconds: number[];
}

/** Paths that have gone the same way, by the edge that each began on and the one that it has reached. */
interface Bundle {
  starts: number[];
  reached: number[];
}

/** The vertices of a common stretch, last first. Stretches that fork share what lies behind. */
interface Trail {
  point: Point;
  behind?: Trail;
}

type Visit = (crossing: BundleCrossing) => void;

/**
 * Visits what `crossingAt` finds on any two edges, the lower first, and each such pair just once. A visit may hold pairs
 * in the other order too. `leaders` indexes the edges that lead their twins.
 */
export function forEachBundleCrossing(leaders: EdgeIndex, twins: Twins, visit: Visit): void {
  const { edges } = leaders;
  const visitTwins = (one: number, other: number): void => {
    if (twins.countOf(one) * twins.countOf(other) <= FEW_PAIRS) visitEachPair(edges, twins, one, other, visit);
    else {
      const ones = bundlesOn(edges, twins, one);
      const others = one === other ? ones : bundlesOn(edges, twins, other);
      for (const first of ones) {
        for (const second of others) {
          visitBundles(edges, twins, first, second, visit);
          if (one !== other) visitBundles(edges, twins, second, first, visit);
        }
      }
    }
  };
  leaders.forEachPair(visitTwins);
  for (let edge = 0; edge < edges.count; edge++) {
    if (twins.leaderOf(edge) === edge && twins.countOf(edge) > 1) visitTwins(edge, edge);
  }
}

function visitEachPair(edges: Edges, twins: Twins, one: number, other: number, visit: Visit): void {
  for (let i = 0; i < twins.countOf(one); i++) {
    for (let j = one === other ? i + 1 : 0; j < twins.countOf(other); j++) {
      const first = Math.min(twins.nth(one, i), twins.nth(other, j));
      const second = Math.max(twins.nth(one, i), twins.nth(other, j));
      const crossing = crossingAt(edges, first, second);
      if (crossing) visit({ ...crossing, firsts: [first], seconds: [second] });
    }
  }
}

/** The twins of an edge, by which way they run and where they come from. */
function bundlesOn(edges: Edges, twins: Twins, leader: number): Bundle[] {
  const byWay = new Map<number, number[]>();
  for (const edge of twins.of(leader)) {
    const before = edges.step(edge, -1);
    append(byWay, twins.sense(leader, edge) * (before < 0 ? 1 : twins.leaderOf(before) + 2), edge);
  }
  return Array.from(byWay.values(), (starts) => ({ starts, reached: starts }));
}

function visitBundles(edges: Edges, twins: Twins, first: Bundle, second: Bundle, visit: Visit): void {
  if (!hasPairInOrder(first, second)) return;
  const beginning = beginningAt(edges, first.starts[0], second.starts[0]);
  if (!beginning) return;
  if ('kind' in beginning) visit({ ...beginning, firsts: first.starts, seconds: second.starts });
  else {
    const [other] = beginning.other === second.starts[0] ? [second] : stepOn(edges, twins, second, -1);
    followBundles(edges, twins, first, other, beginning, visit);
  }
}

function followBundles(edges: Edges, twins: Twins, one: Bundle, other: Bundle, contact: Contact, visit: Visit): void {
  const { direction } = contact;
  const waiting: [Bundle, Bundle, Trail][] = [[one, other, { point: contact.start }]];
  for (let walk = waiting.pop(); walk; walk = waiting.pop()) {
    const [firstSoFar, secondSoFar, behind] = walk;
    const stop = nextStop(edges, firstSoFar.reached[0], secondSoFar.reached[0], direction, behind.point);
    const trail = { point: stop.point, behind };
    const seconds = stop.endsOther ? stepOn(edges, twins, secondSoFar, direction) : [secondSoFar];
    for (const first of stop.endsEdge ? stepOn(edges, twins, firstSoFar, 1) : [firstSoFar]) {
      for (const second of seconds) {
        if (!hasPairInOrder(first, second)) continue;
        const kind = outcomeAt(edges, first.reached[0], second.reached[0], contact, behind.point, stop.point);
        if (kind === 'together') waiting.push([first, second, trail]);
        else if (kind)
          visit({ kind, points: pointsOf(trail), direction, firsts: first.starts, seconds: second.starts });
      }
    }
  }
}

/** Moves a bundle on by an edge. It splits where its paths do, and loses those that end. */
function stepOn(edges: Edges, twins: Twins, { starts, reached }: Bundle, direction: 1 | -1): Bundle[] {
  const next = reached.map((edge) => edges.step(edge, direction));
  const way = next[0] < 0 ? -1 : twins.leaderOf(next[0]);
  if (next.every((edge) => edge >= 0 && twins.leaderOf(edge) === way)) return [{ starts, reached: next }];
  const byWay = new Map<number, number[]>();
  for (const [n, edge] of next.entries()) if (edge >= 0) append(byWay, twins.leaderOf(edge), n);
  return Array.from(byWay.values(), (ns) => ({ starts: ns.map((n) => starts[n]), reached: ns.map((n) => next[n]) }));
}

function hasPairInOrder(first: Bundle, second: Bundle): boolean {
  return first.starts[0] < second.starts[second.starts.length - 1];
}

function pointsOf(last: Trail): Point[] {
  const points: Point[] = [];
  for (let trail: Trail | undefined = last; trail; trail = trail.behind) points.push(trail.point);
  return points.reverse();
}
