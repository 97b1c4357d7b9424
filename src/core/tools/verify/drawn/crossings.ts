import { POLYGON } from '../../../source/source.ts';
import { type BundleCrossing, forEachBundleCrossing } from '../measure/bundle-crossings.ts';
import { append } from '../measure/collections.ts';
import type { DrawnTile } from './drawn-tile.ts';

/** Visits where the paths of a tile cross. Of each visit, the pairs count that `isPair` says do. */
export function forEachCrossingIn(tile: DrawnTile, visit: (crossing: BundleCrossing) => void): void {
  const isOfRing = (edge: number): boolean => tile.featureOf(edge).type === POLYGON;
  const ringContacts: BundleCrossing[] = [];
  const addRingContacts = (crossing: BundleCrossing, firsts: number[], seconds: number[]): void => {
    for (const first of firsts) {
      for (const second of seconds) {
        if (isPair(tile, first, second)) ringContacts.push({ ...crossing, firsts: [first], seconds: [second] });
      }
    }
  };
  forEachBundleCrossing(tile.leaderIndex(), tile.twins(), (crossing) => {
    if (crossing.kind === 'proper') visit(crossing);
    if (crossing.kind !== 'contact') return;
    const [firsts, seconds] = [crossing.firsts, crossing.seconds].map((edges) => edges.filter((e) => !isOfRing(e)));
    addRingContacts(crossing, crossing.firsts.filter(isOfRing), crossing.seconds);
    addRingContacts(crossing, firsts, crossing.seconds.filter(isOfRing));
    visit({ ...crossing, firsts, seconds });
  });
  for (const crossing of withoutPinches(tile, ringContacts)) visit(crossing);
}

/** Each two edges count once, the lower first. A polygon that crosses itself is invalid, and is counted as that. */
export function isPair(tile: DrawnTile, first: number, second: number): boolean {
  const feature = tile.featureOf(first);
  return first < second && (feature !== tile.featureOf(second) || feature.type !== POLYGON);
}

/**
 * Where a polygon touches itself, its rings may be joined either way, and a path that only passes between the two parts
 * then crosses two rings there. It neither enters nor leaves, so both are left out.
 *
 *         ╲▓▓▓╱
 *     ──────•──────
 *         ╱▓▓▓╲
 */
function withoutPinches(tile: DrawnTile, contacts: BundleCrossing[]): BundleCrossing[] {
  contacts.sort((a, b) => a.firsts[0] - b.firsts[0] || a.seconds[0] - b.seconds[0]);
  const byPlace = new Map<string, BundleCrossing[]>();
  for (const contact of contacts) for (const place of placesOf(tile, contact)) append(byPlace, place, contact);
  const paired = new Set<BundleCrossing>();
  for (const together of byPlace.values()) {
    const single = together.filter((contact) => !paired.has(contact));
    for (const contact of single.slice(single.length % 2)) paired.add(contact);
  }
  return contacts.filter((contact) => !paired.has(contact));
}

/** A name for each point of a contact with a polygon, which also tells the polygon and the path that meets it. */
function placesOf(tile: DrawnTile, { points, firsts: [first], seconds: [second] }: BundleCrossing): Set<string> {
  const namesFor = (ringEdge: number, pathEdge: number): string[] =>
    tile.featureOf(ringEdge).type === POLYGON
      ? points.map((point) => `${tile.grid.ownerOf(ringEdge)} ${tile.grid.pathOf(pathEdge)} ${point}`)
      : [];
  return new Set([...namesFor(first, second), ...namesFor(second, first)]);
}
