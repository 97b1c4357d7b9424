import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { Inventory } from './inventory.ts';

/** A ring along an arc: the ring, its layer, 1 or -1 for its direction, the arc's length, and two numbers that name it. */
export const TOUCH_NUMBERS = 6;
/** Two rings, and the length of an arc between them. */
export const CONTACT_NUMBERS = 3;

/** Pairs the rings of one layer that follow an arc in opposite directions. */
export function contactsAmong(touches: Float64Array): Float64Array {
  const contacts = new FloatList();
  const arcs = new PairTable();
  // Each arc's touches are a linked list.
  const latest = new IntList();
  const earlier = new Int32Array(touches.length / TOUCH_NUMBERS);
  for (let n = 0, at = 0; n < earlier.length; n++, at += TOUCH_NUMBERS) {
    const arc = arcs.number(touches[at + 4], touches[at + 5]);
    if (arc === latest.length) latest.push(-1);
    for (let other = latest.data[arc]; other >= 0; other = earlier[other]) {
      const from = TOUCH_NUMBERS * other;
      if (touches[from + 1] !== touches[at + 1] || touches[from + 2] === touches[at + 2]) continue;
      contacts.pushPair(touches[from], touches[at]);
      contacts.push(touches[at + 3]);
    }
    earlier[n] = latest.data[arc];
    latest.data[arc] = n;
  }
  return contacts.view();
}

/** Lists each contact under both its rings, in an order that does not depend on how the source was divided. */
export function contactsByPath(
  lists: Float64Array[],
  pathCount: number,
): Pick<Inventory, 'contactStart' | 'neighbours' | 'contactLengths'> {
  const forEachSide = (visit: (path: number, neighbour: number, length: number) => void): void => {
    for (const list of lists) {
      for (let at = 0; at < list.length; at += CONTACT_NUMBERS) {
        visit(list[at], list[at + 1], list[at + 2]);
        visit(list[at + 1], list[at], list[at + 2]);
      }
    }
  };
  const contactStart = new Int32Array(pathCount + 1);
  forEachSide((path) => contactStart[path]++);
  for (let path = 1; path <= pathCount; path++) contactStart[path] += contactStart[path - 1];
  const neighbours = new Int32Array(contactStart[pathCount]);
  const contactLengths = new Float64Array(neighbours.length);
  forEachSide((path, neighbour, length) => {
    neighbours[--contactStart[path]] = neighbour;
    contactLengths[contactStart[path]] = length;
  });
  for (let path = 0; path < pathCount; path++) {
    const [first, end] = [contactStart[path], contactStart[path + 1]];
    if (end - first < 2) continue;
    const [others, lengths] = [neighbours.slice(first, end), contactLengths.slice(first, end)];
    [...others.keys()]
      .sort((a, b) => others[a] - others[b])
      .forEach((from, n) => {
        neighbours[first + n] = others[from];
        contactLengths[first + n] = lengths[from];
      });
  }
  return { contactStart, neighbours, contactLengths };
}
