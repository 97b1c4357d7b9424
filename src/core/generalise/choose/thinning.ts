import { POINT, POLYGON } from '../../source/source.ts';
import { compare } from '../inventory/inventory.ts';
import { mergeIntoNeighbour } from './merge-faces.ts';
import type { Parts } from './parts.ts';

/**
 * Gives up about a share of the parts that have some paths, all of one layer and type, the least important first. Each
 * choice holds for the whole zoom, so it is the same on both sides of a tile edge, and a face with a neighbour is merged
 * into it, so a coverage gets no hole. One of some clusters stays, to take the others' figures. Returns whether there was
 * anything to give.
 */
export function giveUp(parts: Parts, paths: number[], type: number, share: number, isClustered: boolean): boolean {
  const drawn = [...new Set(paths.map((path) => parts.partOf(path)))].filter((part) => parts.isDrawn(part));
  if (type === POLYGON) return mergeOrDrop(parts, drawn, paths, share);
  const inOrder = type === POINT ? inThinningOrder(parts, drawn) : drawn.sort(parts.byImportance);
  const given = leastOf(inOrder, share).filter((part) => !isClustered || part !== inOrder.at(-1));
  for (const part of given) parts.drop(part);
  return given.length > 0;
}

function leastOf(inOrder: number[], share: number): number[] {
  return inOrder.slice(0, Math.ceil(share * inOrder.length));
}

/** A hole with no neighbour in it may be filled. The most important face always stays. */
function mergeOrDrop(parts: Parts, faces: number[], rings: number[], share: number): boolean {
  const { hosts, contactStart } = parts.inventory;
  const isLoneHole = (ring: number): boolean =>
    hosts[ring] !== ring &&
    contactStart[ring] === contactStart[ring + 1] &&
    !parts.isDropped[ring] &&
    parts.isDrawn(parts.partOf(ring));
  const all = [...faces, ...rings.filter(isLoneHole)].sort(parts.byImportance);
  const greatestFace = all.filter((ring) => !isLoneHole(ring)).at(-1);
  const given = leastOf(all, share).filter((ring) => ring !== greatestFace);
  for (const ring of given) {
    if (hosts[ring] !== ring) parts.isDropped[ring] = 1;
    // One that has taken in a lesser one meanwhile is still merged, and one that was taken in is done.
    else if (parts.partOf(ring) === ring && !mergeIntoNeighbour(parts, ring)) parts.drop(ring);
  }
  return given.length > 0;
}

/** By rank, and then by size. Any number of equals is spread evenly along a curve, so dense places stay denser. */
function inThinningOrder(parts: Parts, points: number[]): number[] {
  const { sizes } = parts;
  const inOrder = parts.alongCurve(points);
  // Multiples of the golden ratio fill the unit interval more evenly than any others.
  const turnOf = (n: number): number => Math.imul(n, 0x9e3779b9) >>> 0;
  const order = [...inOrder.keys()].sort(
    (m, n) =>
      compare(parts.rankOf(inOrder[m]), parts.rankOf(inOrder[n])) ||
      sizes[inOrder[m]] - sizes[inOrder[n]] ||
      turnOf(m) - turnOf(n),
  );
  return order.map((n) => inOrder[n]);
}
