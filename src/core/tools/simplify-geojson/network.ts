import { FloatList, IntList } from '../../base/lists.ts';
import { type GeometryType, LINE, POLYGON } from '../../source/source.ts';
import type { Arcs } from '../../topology/arcs/arcs.ts';
import { cut } from '../../topology/arcs/cut.ts';
import type { Path } from './paths.ts';
import { isOnAntimeridian, isOnPole, type Places, UNITS_PER_DEGREE } from './places.ts';

export interface Network {
  arcs: Arcs;
  /** By arc vertex. */
  placeOf: Int32Array;
}

/**
 * Cuts the paths into shared arcs. Paths that cross each other stay as they are, since no vertex is to be invented.
 *
 * An edge across the antimeridian is never simplified. It stands at both ends of the map as an arc of its own, and
 * all other arcs lie between them. So one plane holds the whole globe's topology.
 */
export function networkOf(paths: Path[], places: Places): Network {
  const cells = new FloatList();
  const pathStart = new IntList();
  const pathType: GeometryType[] = [];
  const add = (piece: Iterable<number>, type: GeometryType): void => {
    pathStart.push(cells.length / 2);
    pathType.push(type);
    for (const place of piece) cells.pushPair(places.cells.pairs[2 * place], places.cells.pairs[2 * place + 1]);
  };
  for (const path of paths) {
    const stops = stopsOf(path, places);
    if (path.isRing && stops.length === 0) add(path.places, POLYGON);
    else for (const piece of piecesOf(path, stops, places)) add(piece, LINE);
  }
  pathStart.push(cells.length / 2);

  const arcs = cut({ xy: cells.view(), pathStart: pathStart.view(), pathType: Uint8Array.from(pathType) });
  const placeOf = new Int32Array(arcs.xy.length / 2).map((_, v) =>
    places.cells.number(arcs.xy[2 * v], arcs.xy[2 * v + 1]),
  );
  const xy = arcs.xy.map((_, i) => places.xy.data[2 * placeOf[i >> 1] + (i & 1)]);
  return { arcs: { ...arcs, xy }, placeOf };
}

/** The positions that must stay: where a path crosses the antimeridian, and where it meets or leaves that or a pole. */
function stopsOf({ places: path, crossings }: Path, places: Places): number[] {
  const leavesFrame = (place: number, next: number): boolean =>
    (isOnAntimeridian(places.x(place)) &&
      !(isOnAntimeridian(places.x(next)) && places.x(next) * places.x(place) > 0)) ||
    (isOnPole(places.y(place)) && !isOnPole(places.y(next)));
  const stops: number[] = [];
  for (let i = 0; i + 1 < path.length; i++) {
    const crosses = crossings.has(i);
    if ((crosses || leavesFrame(path[i], path[i + 1])) && stops.at(-1) !== i) stops.push(i);
    if (crosses || leavesFrame(path[i + 1], path[i])) stops.push(i + 1);
  }
  return stops;
}

/** The lines between a path's stops. A ring's last runs on through its first position. */
function* piecesOf(
  { places: path, isRing, crossings }: Path,
  stops: number[],
  places: Places,
): Iterable<Iterable<number>> {
  const lapped = (place: number, laps: number): number =>
    places.number(places.x(place) / UNITS_PER_DEGREE + 360 * laps, places.y(place) / UNITS_PER_DEGREE);
  const ends = isRing ? stops : [0, ...stops, path.length - 1];
  for (let n = 0; n + 1 < ends.length; n++) {
    const [from, to] = [ends[n], ends[n + 1]];
    const laps = to > from && crossings.get(from);
    if (!laps) yield path.subarray(from, to + 1);
    else
      yield* [
        [path[from], lapped(path[to], laps)],
        [lapped(path[from], -laps), path[to]],
      ];
  }
  if (isRing) yield [...path.subarray(stops[stops.length - 1]), ...path.subarray(1, stops[0] + 1)];
}
