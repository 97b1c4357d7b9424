import type { Position } from 'geojson';
import type { LongEdges } from '../../base/options.ts';
import { PointGrid } from '../../base/point-grid.ts';
import { side, squaredDistance } from '../../base/predicates.ts';
import { TOUCH_DISTANCE } from '../../topology/noding/t-junctions.ts';
import { type Path, pathOf } from './paths.ts';
import { type Places, UNITS_PER_DEGREE, wrapped } from './places.ts';

/** A place that lies on an edge. */
interface Touch {
  place: number;
  /** How far along the edge, from 0 to 1. */
  share: number;
  isExact: boolean;
  /** The end of the edge that is on the same side of the antimeridian. */
  beside: Position;
}

/**
 * Puts each vertex that lies on an edge into that edge, so that both sides of a T-junction share their border.
 * A polygon that passes a hair from its own edge may be valid only by that hair. Such an edge is not bent at all, in
 * any feature: it takes only the vertices that are exactly on it.
 */
export function withTouches(paths: Path[], places: Places, longEdges?: LongEdges): Path[] {
  const grid = new PointGrid(places.xy.view());
  const touched = new Map<Path, Map<number, Touch[]>>();
  const rigidEdges = new Set<string>();
  const lastPolygonAt = new Int32Array(places.count).fill(-1);

  for (let n = 0, marked = 0; n < paths.length; n++) {
    const path = paths[n];
    for (; paths[marked]?.feature === path.feature; marked++) {
      if (paths[marked].isRing) for (const place of paths[marked].places) lastPolygonAt[place] = path.feature;
    }
    for (let edge = 0; edge + 1 < path.places.length; edge++) {
      const touches = findTouches(path, edge, places, grid);
      if (!touches) continue;
      touched.set(path, (touched.get(path) ?? new Map()).set(edge, touches));
      const nearsItself = touches.some(({ place, isExact }) => !isExact && lastPolygonAt[place] === path.feature);
      if (path.isRing && nearsItself) rigidEdges.add(keyOf(path, edge));
    }
  }

  return paths.map((path) => {
    const touchesByEdge = touched.get(path);
    if (!touchesByEdge) return path;
    const positions = path.positions.flatMap((position, edge) => {
      const touches = touchesByEdge.get(edge)?.filter(({ isExact }) => isExact || !rigidEdges.has(keyOf(path, edge)));
      return [
        position,
        ...(touches ?? []).map((touch) => positionOf(touch, position, path.positions[edge + 1], places)),
      ];
    });
    return pathOf(positions, path.isRing, path.feature, places, longEdges);
  });
}

function keyOf({ places }: Path, edge: number): string {
  return `${Math.min(places[edge], places[edge + 1])} ${Math.max(places[edge], places[edge + 1])}`;
}

/** In order along the edge. One that crosses the antimeridian is searched at both ends of the map. */
function findTouches(path: Path, edge: number, places: Places, grid: PointGrid): Touch[] | undefined {
  const from = path.places[edge];
  const to = path.places[edge + 1];
  const lap = (path.crossings.get(edge) ?? 0) * 360 * UNITS_PER_DEGREE;
  let touches: Touch[] | undefined;
  for (let end = 0; end < (lap === 0 ? 1 : 2); end++) {
    const ax = places.x(from) - end * lap;
    const ay = places.y(from);
    const bx = places.x(to) + (1 - end) * lap;
    const by = places.y(to);
    const near = grid.near(ax, ay, bx, by, TOUCH_DISTANCE);
    for (let n = 0; n < near.length; n++) {
      const place = near.data[n];
      if (place === from || place === to) continue;
      const [x, y] = [places.x(place), places.y(place)];
      const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      if (!(share > 0 && share < 1) || squaredDistance(ax, ay, bx, by, x, y) > TOUCH_DISTANCE ** 2) continue;
      touches ??= [];
      touches.push({ place, share, isExact: side(ax, ay, bx, by, x, y) === 0, beside: path.positions[edge + end] });
    }
  }
  return touches?.sort((p, q) => p.share - q.share);
}

/** The neighbour's longitude and latitude, at the edge's own height. */
function positionOf({ place, share, beside }: Touch, from: Position, to: Position, places: Places): Position {
  const longitude = places.x(place) / UNITS_PER_DEGREE + (beside[0] - wrapped(beside[0]));
  const heights = from.slice(2).map((value, i) => value + share * ((to[2 + i] ?? value) - value));
  return [longitude, places.y(place) / UNITS_PER_DEGREE, ...heights];
}
