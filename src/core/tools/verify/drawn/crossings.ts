import { POLYGON } from '../../../source/source.ts';
import { append } from '../measure/collections.ts';
import { type Crossing, crossingAt } from '../measure/crossing.ts';
import type { DrawnTile } from './drawn-tile.ts';

/** With the two edges on which it begins. */
export interface DrawnCrossing extends Crossing {
  first: number;
  second: number;
}

/**
 * Where the paths of a tile cross. Where a polygon touches itself, its rings may be joined either way, and a path that
 * only passes between the two parts then crosses two rings there. It neither enters nor leaves, so both are left out.
 *
 *         ╲▓▓▓╱
 *     ──────•──────
 *         ╱▓▓▓╲
 */
export function crossingsIn(tile: DrawnTile): DrawnCrossing[] {
  const crossings: DrawnCrossing[] = [];
  tile.gridIndex().forEachPair((first, second) => {
    const feature = tile.featureOf(first);
    // A polygon that crosses itself is invalid, and is counted as that.
    if (feature === tile.featureOf(second) && feature.type === POLYGON) return;
    const crossing = crossingAt(tile.grid, first, second);
    if (crossing && crossing.kind !== 'unclear') crossings.push({ ...crossing, first, second });
  });

  const byPlace = new Map<string, DrawnCrossing[]>();
  for (const crossing of crossings) for (const place of placesOf(tile, crossing)) append(byPlace, place, crossing);
  const paired = new Set<DrawnCrossing>();
  for (const together of byPlace.values()) {
    const single = together.filter((crossing) => !paired.has(crossing));
    for (const crossing of single.slice(single.length % 2)) paired.add(crossing);
  }
  return crossings.filter((crossing) => !paired.has(crossing));
}

/** A name for each point of a contact with a polygon, which also tells the polygon and the path that meets it. */
function placesOf(tile: DrawnTile, { kind, points, first, second }: DrawnCrossing): Set<string> {
  const namesFor = (ringEdge: number, pathEdge: number): string[] =>
    kind === 'contact' && tile.featureOf(ringEdge).type === POLYGON
      ? points.map((point) => `${tile.grid.ownerOf(ringEdge)} ${tile.grid.pathOf(pathEdge)} ${point}`)
      : [];
  return new Set([...namesFor(first, second), ...namesFor(second, first)]);
}
