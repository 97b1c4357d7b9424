// 4. Valid. Every polygon is OGC-valid and wound as MVT 2.1 asks. All tests are exact.

import { POLYGON } from '../../../source/source.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { remember } from '../measure/collections.ts';
import { crossingAt } from '../measure/crossing.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { Edges } from '../measure/edges.ts';
import { commonStretch, dot, type Point, pointAt, startOf, touchPoint } from '../measure/segment.ts';
import type { Scene } from './scene.ts';

export interface Flaw {
  point: Point;
  message: string;
}

/** Two rings that have a point in common. */
interface Touch {
  rings: number[];
  point: Point;
}

/** Less of an edge than lies between two grid points on it, and exact in binary. */
const NUDGE = 2 ** -24;

export function checkValid({ findings }: Scene, tile: DrawnTile): void {
  for (const feature of tile.features) {
    const flaw = feature.type === POLYGON ? findFlaw(feature.paths) : undefined;
    if (flaw)
      findings.add({ kind: 'invalid', tile, point: tile.toLattice(flaw.point), feature, message: flaw.message });
  }
}

/** The first thing wrong with the rings of a feature, each x0, y0, x1, y1, … in whole numbers, as MVT orders them. */
export function findFlaw(paths: number[][]): Flaw | undefined {
  if (paths.length === 0) return { point: [0, 0], message: 'has no ring' };
  const rings = new Edges();
  /** By ring: the shell that it is, or is a hole of. */
  const shells: number[] = [];
  for (const [ring, path] of paths.entries()) {
    const flaw = findFlawInSteps(path);
    if (flaw) return flaw;
    rings.addPath(path, ring);
    shells.push(twiceAreaOf(path) > 0 ? ring : (shells[ring - 1] ?? -1));
  }
  const index = new EdgeIndex(rings);
  const touches: Touch[] = [];
  const flaw = findFlawInContacts(index, touches);
  if (flaw) return flaw;
  if (shells[0] < 0) return { point: startOf(rings.at(0)), message: 'starts with a ring that is wound as a hole' };
  return paths.length === 1 ? undefined : (findFlawInNesting(index, shells) ?? findCutInterior(touches, shells));
}

function findFlawInSteps(path: number[]): Flaw | undefined {
  const point: Point = [path[0], path[1]];
  if (path[0] !== path.at(-2) || path[1] !== path.at(-1)) return { point, message: 'has a ring that is not closed' };
  if (path.length < 8) return { point, message: 'has a ring of fewer than three vertices' };
  for (let i = 2; i < path.length; i += 2) {
    if (path[i] === path[i - 2] && path[i + 1] === path[i - 1]) {
      return { point: [path[i], path[i + 1]], message: 'repeats a vertex' };
    }
  }
  return undefined;
}

function twiceAreaOf(path: number[]): number {
  let sum = 0;
  for (let i = 2; i < path.length; i += 2) sum += path[i - 2] * path[i + 1] - path[i] * path[i - 1];
  return sum;
}

/** Rings may meet only other rings, at single points, without crossing. Those points are added to `touches`. */
function findFlawInContacts(index: EdgeIndex, touches: Touch[]): Flaw | undefined {
  const { edges } = index;
  let flaw: Flaw | undefined;
  const flawBetween = (first: number, second: number): Flaw | undefined => {
    const s = edges.at(first);
    const t = edges.at(second);
    const areNeighbours = edges.step(first, 1) === second || edges.step(second, 1) === first;
    if (areNeighbours && dot(s, t) >= 0) return undefined;
    const stretch = commonStretch(s, t);
    if (stretch) return { point: pointAt(s, stretch[0]), message: 'has two edges that run along each other' };
    if (areNeighbours) return undefined;
    const crossing = crossingAt(edges, first, second);
    if (crossing) return { point: crossing.points[0], message: 'crosses itself' };
    const point = touchPoint(s, t);
    if (!point) return undefined;
    if (edges.pathOf(first) === edges.pathOf(second)) return { point, message: 'has a ring that touches itself' };
    touches.push({ rings: [edges.pathOf(first), edges.pathOf(second)], point });
    return undefined;
  };
  index.forEachPair((first, second) => {
    flaw ??= flawBetween(first, second);
  });
  return flaw;
}

/** No rings cross, so one point of a ring tells which others it is in. */
function findFlawInNesting(index: EdgeIndex, shells: number[]): Flaw | undefined {
  for (const [ring, shell] of shells.entries()) {
    const point = pointAt(index.edges.at(index.edges.rangeOf(ring)[0]), NUDGE);
    const around = index.ownersAround(point).filter((other) => other !== ring);
    const isInHoleOf = (polygon: number) => around.some((other) => other !== polygon && shells[other] === polygon);
    if (ring === shell) {
      const isCovered = around.some((other) => shells[other] === other && !isInHoleOf(other));
      if (isCovered) return { point, message: 'has one part inside another' };
    } else if (!around.includes(shell)) return { point, message: 'has a hole outside its shell' };
    else if (isInHoleOf(shell)) return { point, message: 'has a hole inside another' };
  }
  return undefined;
}

/** A polygon's rings, joined by the points where they touch, cut its interior apart if they form a cycle. */
function findCutInterior(touches: Touch[], shells: number[]): Flaw | undefined {
  const parents = new Map<string, string>();
  const rootOf = (node: string): string => {
    let root = node;
    while (parents.has(root)) root = parents.get(root) as string;
    return root;
  };
  const ringsAt = new Map<string, Set<number>>();
  for (const { rings, point } of touches) {
    if (shells[rings[0]] !== shells[rings[1]]) continue;
    const place = `${shells[rings[0]]} at ${point}`;
    const joined = remember(ringsAt, place, () => new Set());
    for (const ring of rings.filter((ring) => !joined.has(ring))) {
      if (rootOf(`${ring}`) === rootOf(place)) return { point, message: 'has holes that cut it apart' };
      parents.set(rootOf(place), rootOf(`${ring}`));
      joined.add(ring);
    }
  }
  return undefined;
}
