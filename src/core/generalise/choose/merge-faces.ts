import FlatQueue from 'flatqueue';
import { WORLD } from '../../source/mercator.ts';
import { POLYGON } from '../../source/source.ts';
import { NOBODY } from '../../topology/sides.ts';
import { compare, middleOf } from '../inventory/inventory.ts';
import type { Parts } from './parts.ts';

/**
 * Merges each face of a layer that has less than the area into a neighbour, the smallest first, as in van Oosterom's
 * GAP tree. So a shallower zoom makes the same merges, and more. A face at least doubles each time, so this takes
 * O(n log n). The faces that are left small have no neighbour, and squares stand in for them.
 */
export function mergeSmallFaces(parts: Parts, layer: number, leastArea: number): void {
  const { sizes } = parts;
  const waiting = new FlatQueue<number>();
  const waitIfSmall = (face: number): unknown => sizes[face] < leastArea && waiting.push(face, sizes[face]);
  parts.drawnParts(layer, POLYGON).forEach(waitIfSmall);
  const lone = new Set<number>();
  while (waiting.length > 0) {
    const [size, face] = [waiting.peekValue(), waiting.pop() as number];
    if (parts.partOf(face) !== face || sizes[face] !== size) continue;
    if (mergeIntoNeighbour(parts, face)) waitIfSmall(parts.partOf(face));
    else lone.add(face);
  }
  replaceBySquares(parts, [...lone], leastArea);
}

/**
 * Takes the neighbour with the longest border, among those with the same value of `mergeBy` if there are any. The more
 * important of the two gives its name to both. Returns whether there was a neighbour.
 */
export function mergeIntoNeighbour(parts: Parts, face: number): boolean {
  const { contactStart, neighbours, contactLengths, mergeGroups, pathFeature } = parts.inventory;
  const borders = new Map<number, number>();
  for (const ring of parts.pathsOf(face)) {
    for (let n = contactStart[ring]; n < contactStart[ring + 1]; n++) {
      const other = parts.partOf(neighbours[n]);
      if (other !== face && parts.unitOf(other) !== NOBODY)
        borders.set(other, (borders.get(other) ?? 0) + contactLengths[n]);
    }
  }
  if (borders.size === 0) return false;
  const isAlike = (other: number): number => Number(mergeGroups[pathFeature[other]] === mergeGroups[pathFeature[face]]);
  const [neighbour] = [...borders].reduce((a, b) =>
    (isAlike(b[0]) - isAlike(a[0]) || b[1] - a[1] || a[0] - b[0]) > 0 ? b : a,
  );
  if (parts.byImportance(face, neighbour) < 0) parts.join(face, neighbour);
  else parts.join(neighbour, face);
  return true;
}

/** Walks along a curve, and draws a square of the area that it has passed whenever that is enough. */
function replaceBySquares(parts: Parts, faces: number[], leastArea: number): void {
  for (const face of faces) parts.drop(face);
  const isInWorld = (face: number): boolean => Math.floor(middleOf(parts.inventory, face)[0] / WORLD) === 0;
  const runs: number[][] = [[]];
  let area = 0;
  for (const face of parts.alongCurve(faces.filter(isInWorld))) {
    runs[runs.length - 1].push(face);
    area += parts.sizes[face];
    if (area < leastArea) continue;
    runs.push([]);
    area = 0;
  }
  const rest = runs.pop() as number[];
  if (runs.length > 0) runs.push((runs.pop() as number[]).concat(rest));
  for (const run of runs) addStandIn(parts, run);
}

/** It lies on one of the faces, so never out at sea between islands: the highest in rank, or the nearest to their centre. */
function addStandIn(parts: Parts, faces: number[]): void {
  const { sizes, inventory } = parts;
  const area = faces.reduce((sum, face) => sum + sizes[face], 0);
  const [centreX, centreY] = [0, 1].map(
    (axis) => faces.reduce((sum, face) => sum + sizes[face] * middleOf(inventory, face)[axis], 0) / area,
  );
  const offCentre = (face: number): number => {
    const [x, y] = middleOf(inventory, face);
    return (x - centreX) * (x - centreX) + (y - centreY) * (y - centreY);
  };
  const taker = faces.reduce((a, b) =>
    (compare(parts.rankOf(b), parts.rankOf(a)) || offCentre(a) - offCentre(b)) > 0 ? b : a,
  );
  const side = Math.ceil(Math.sqrt(area));
  const [x, y] = middleOf(inventory, taker).map((middle) =>
    Math.max(0, Math.min(WORLD - side, Math.round(middle - side / 2))),
  );
  parts.standIns.set(taker, { x, y, side });
  for (const face of faces) parts.takers.set(face, taker);
  sizes[taker] = area;
}
