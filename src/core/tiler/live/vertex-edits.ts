// Edits of one vertex in all the features that have it, so that a shared border stays shared.

import type { Position } from 'geojson';
import { DovetileError } from '../../base/errors.ts';
import { checkFeature } from '../../source/geojson/check-feature.ts';
import { metresPerUnit } from '../../source/mercator.ts';
import { TOUCH_DISTANCE } from '../../topology/noding/t-junctions.ts';
import type { Edit } from './diff.ts';
import { type Entry, entriesIn } from './entries.ts';
import { isAt, type Kind, type Place, placeOf, type Rewrite, squaredDistanceTo, withPaths } from './positions.ts';

const LEAST_VERTICES: Record<Kind, number> = { ring: 3, line: 2, points: 1 };

export function nearestVertex(entries: Entry[], position: Position, withinMetres: number): Position | undefined {
  const at = placeOf(checked(position));
  const reach = reachOf(at, withinMetres);
  const nearest = new Nearest<Position>(reach);
  visitPaths(entriesNear(entries, at, reach), (path) => {
    for (const vertex of path) nearest.offer(vertex, squaredDistanceTo(vertex, vertex, at));
  });
  return nearest.best?.slice();
}

/** A feature whose edge passes through the vertex gains it, as at a T-junction. */
export function moveVertex(entries: Entry[], from: Position, to: Position): Edit[] {
  const [at, target] = [placeOf(checked(from)), checked(to)];
  const near = entriesNear(entries, at, TOUCH_DISTANCE);
  if (neighboursOf(near, at).length === 0) refuseMissing(from);
  const passes = (a: Position, b: Position): boolean =>
    !isAt(a, at) && !isAt(b, at) && squaredDistanceTo(a, b, at) <= TOUCH_DISTANCE ** 2;
  return rewriteAll(near, (path, kind) =>
    withInserted(path, kind, passes, target).map((vertex) =>
      isAt(vertex, at) ? [...target, ...vertex.slice(target.length)] : vertex,
    ),
  );
}

/** Bends the nearest edge through the position. */
export function addVertex(entries: Entry[], position: Position, withinMetres: number): Edit[] {
  const at = placeOf(checked(position));
  const reach = reachOf(at, withinMetres);
  const near = entriesNear(entries, at, reach);
  const nearest = new Nearest<[Position, Position]>(reach);
  visitPaths(near, (path, kind) => {
    for (const [a, b] of edgesOf(path, kind)) nearest.offer([a, b], squaredDistanceTo(a, b, at));
  });
  if (!nearest.best) refuse(`no edge is within ${withinMetres} m of ${JSON.stringify(position)}`);
  const ends = nearest.best.map(placeOf);
  if (nearest.best.some((end) => isAt(end, at))) return [];
  const isNearest = (a: Position, b: Position): boolean => ends.every((end) => isAt(a, end) || isAt(b, end));
  return rewriteAll(near, (path, kind) => withInserted(path, kind, isNearest, [...position]));
}

export function removeVertex(entries: Entry[], position: Position): Edit[] {
  const at = placeOf(checked(position));
  const near = entriesNear(entries, at, TOUCH_DISTANCE);
  const neighbours = neighboursOf(near, at);
  const name = JSON.stringify(position);
  if (neighbours.length === 0) refuseMissing(position);
  if (new Set(neighbours.filter(Boolean)).size > 1)
    refuse(`borders meet at ${name}, and would part without it; move it instead`);
  return rewriteAll(near, (path, kind) => {
    const left = kind === 'points' ? path : path.filter((vertex) => !isAt(vertex, at));
    if (left.length < Math.min(path.length, LEAST_VERTICES[kind]))
      refuse(`a ${kind} would have too few vertices without ${name}`);
    return left;
  });
}

class Nearest<Item> {
  best: Item | undefined;
  private leastSquared: number;

  constructor(reach: number) {
    this.leastSquared = reach * reach;
  }

  offer(item: Item, squared: number): void {
    if (squared < this.leastSquared || (squared === this.leastSquared && !this.best))
      [this.best, this.leastSquared] = [item, squared];
  }
}

/** For each time that a path has a vertex in a place: the places before and after it, as text. A point has none. */
function neighboursOf(entries: Entry[], at: Place): string[] {
  const found: string[] = [];
  visitPaths(entries, (given, kind) => {
    const path = given.filter((vertex, n) => n === 0 || !isAt(vertex, placeOf(given[n - 1])));
    path.forEach((vertex, n) => {
      if (!isAt(vertex, at)) return;
      const beside =
        kind === 'ring'
          ? [path.at(n - 1), path[(n + 1) % path.length]]
          : kind === 'line'
            ? [path[n - 1], path[n + 1]]
            : [];
      found.push(
        beside
          .map((other) => (other ? `${placeOf(other)}` : 'end'))
          .sort()
          .join(' '),
      );
    });
  });
  return found;
}

function edgesOf(path: Position[], kind: Kind): [Position, Position][] {
  const count = kind === 'points' ? 0 : path.length - (kind === 'line' ? 1 : 0);
  return path.slice(0, Math.max(0, count)).map((vertex, n) => [vertex, path[(n + 1) % path.length]]);
}

function withInserted(
  path: Position[],
  kind: Kind,
  takes: (a: Position, b: Position) => boolean,
  added: Position,
): Position[] {
  const edges = edgesOf(path, kind);
  return path.flatMap((vertex, n) => (n < edges.length && takes(...edges[n]) ? [vertex, added] : [vertex]));
}

function rewriteAll(entries: Entry[], rewrite: Rewrite): Edit[] {
  return entries.flatMap((old) => {
    let hasChanged = false;
    const geometry = withPaths(old.feature.geometry, (path, kind) => {
      const written = rewrite(path, kind);
      hasChanged ||= written.length !== path.length || written.some((vertex, n) => vertex !== path[n]);
      return written;
    });
    return hasChanged ? { layer: old.layer, old, feature: { ...old.feature, geometry } } : [];
  });
}

function visitPaths(entries: Entry[], visit: (path: Position[], kind: Kind) => void): void {
  rewriteAll(entries, (path, kind) => {
    visit(path, kind);
    return path;
  });
}

function entriesNear(entries: Entry[], [x, y]: Place, reach: number): Entry[] {
  return entriesIn(entries, [x - reach, y - reach, x + reach, y + reach]);
}

function reachOf([, y]: Place, metres: number): number {
  if (!(metres >= 0))
    throw new DovetileError('BAD_OPTION', `the distance is ${metres}; it must be a number of metres, 0 or more`);
  return metres / metresPerUnit(y);
}

function checked(position: Position): Position {
  checkFeature({ type: 'LineString', coordinates: [position] }, () => 'the vertex');
  return position;
}

function refuseMissing(position: Position): never {
  return refuse(`no feature has a vertex at ${JSON.stringify(position)}; find one with nearestVertex`);
}

function refuse(message: string): never {
  throw new DovetileError('BAD_COORDINATES', message);
}
