import { BoxTree, GROUP_BOXES } from '../../base/box-tree.ts';
import { spanOf } from '../../base/boxes.ts';
import { IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { Chains } from '../arcs/arcs.ts';
import { findCrossingsInBundle, findTJunctionsInBundle } from './bundles.ts';
import { addCrossing } from './crossings.ts';
import { type EdgeBlocks, edgeBlocksOf } from './edge-blocks.ts';
import { TJunctions, TOUCH_DISTANCE } from './t-junctions.ts';

/** A block is crowded if its box meets this many, apart from those that are far larger. */
const CROWD = 96;
const FAR_LARGER = 8;

/** Where edges meet other than end to end. */
export interface Contacts {
  blocks: EdgeBlocks;
  tJunctions: TJunctions;
  /** The lattice points nearest to each place where two edges cross at a point inside both. */
  crossings: PairTable;
}

type Search = Omit<Contacts, 'tJunctions'> & { tJunctions: TJunctions | undefined };

export function findContacts(chains: Chains): Contacts {
  const contacts = { blocks: edgeBlocksOf(chains), tJunctions: new TJunctions(chains), crossings: new PairTable() };
  search(chains.xy, contacts);
  return contacts;
}

export function findCrossings(chains: Chains): PairTable {
  const contacts = { blocks: edgeBlocksOf(chains), tJunctions: undefined, crossings: new PairTable() };
  search(chains.xy, contacts);
  return contacts.crossings;
}

/** Tests every pair of edges whose boxes meet, but leaves those that are both in a crowd to bundles.ts. */
function search(xy: Float64Array, contacts: Search): void {
  const { ends, boxes } = contacts.blocks;
  const tree = new BoxTree(boxes);
  const near = new IntList();
  const nearGroup = new IntList();
  const isTested = new Uint8Array(tree.order.length);
  const crowded = new IntList();
  for (let n = 0; n < tree.order.length; n++) {
    const block = tree.order[n];
    // One search serves a group of blocks, unless it finds a crowd.
    if (n % GROUP_BOXES === 0) tree.searchRoundGroup(n, nearGroup, CROWD);
    const isSparse = nearGroup.length < CROWD;
    if (isSparse || findUnlessCrowded(tree, boxes, block, near)) {
      testWithin(xy, ends[2 * block], ends[2 * block + 1], contacts);
      isTested[block] = 1;
      testAgainst(xy, block, isSparse ? nearGroup : near, isTested, contacts);
    } else for (let edge = ends[2 * block]; edge < ends[2 * block + 1]; edge++) crowded.push(edge);
  }
  if (crowded.length === 0) return;
  if (contacts.tJunctions) findTJunctionsInBundle(xy, crowded.view(), contacts.tJunctions);
  findCrossingsInBundle(xy, crowded.view(), contacts.crossings);
}

/** Fills `near` with the blocks whose boxes meet this one's. Gives up, and returns false, if it is crowded. */
function findUnlessCrowded(tree: BoxTree, boxes: Float64Array, block: number, near: IntList): boolean {
  const at = 4 * block;
  for (let enough = CROWD; ; enough *= 4) {
    tree.search(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], near, enough);
    if (near.length < enough) return true;
    const largest = FAR_LARGER * spanOf(boxes, block);
    if (near.view().filter((other) => spanOf(boxes, other) < largest).length >= CROWD) return false;
  }
}

/** Tests the edges of one block against each other. Most keep clear of the box of all before the previous one. */
function testWithin(xy: Float64Array, first: number, last: number, contacts: Search): void {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let edge = first + 1; edge < last; edge++) {
    const ax = xy[2 * edge - 2];
    const ay = xy[2 * edge - 1];
    const bx = xy[2 * edge];
    const by = xy[2 * edge + 1];
    const cx = xy[2 * edge + 2];
    const cy = xy[2 * edge + 3];
    if (ax - TOUCH_DISTANCE < minX) minX = ax - TOUCH_DISTANCE;
    if (ax + TOUCH_DISTANCE > maxX) maxX = ax + TOUCH_DISTANCE;
    if (ay - TOUCH_DISTANCE < minY) minY = ay - TOUCH_DISTANCE;
    if (ay + TOUCH_DISTANCE > maxY) maxY = ay + TOUCH_DISTANCE;
    if ((bx - ax) * (cx - bx) + (by - ay) * (cy - by) <= 0) testEdges(xy, edge - 1, edge, contacts);
    if ((bx > maxX && cx > maxX) || (bx < minX && cx < minX) || (by > maxY && cy > maxY) || (by < minY && cy < minY))
      continue;
    testEdge(xy, edge, first, edge - 1, contacts);
  }
}

/** Tests a block against those of the others that are still to be tested, and whose boxes meet its own. */
function testAgainst(xy: Float64Array, block: number, others: IntList, isTested: Uint8Array, contacts: Search): void {
  const { boxes } = contacts.blocks;
  const minX = boxes[4 * block];
  const minY = boxes[4 * block + 1];
  const maxX = boxes[4 * block + 2];
  const maxY = boxes[4 * block + 3];
  for (let n = 0; n < others.length; n++) {
    const other = others.data[n];
    if (isTested[other]) continue;
    const at = 4 * other;
    const meets = +(boxes[at] <= maxX) & +(boxes[at + 1] <= maxY) & +(boxes[at + 2] >= minX) & +(boxes[at + 3] >= minY);
    if (meets) testBlocks(xy, other, block, contacts);
  }
}

function testBlocks(xy: Float64Array, block: number, other: number, contacts: Search): void {
  const { ends, boxes } = contacts.blocks;
  let first = ends[2 * other];
  let last = ends[2 * other + 1];
  // Most blocks meet at one end only.
  while (first < last && !meetsBox(xy, first, boxes, 4 * block)) first++;
  while (first < last && !meetsBox(xy, last - 1, boxes, 4 * block)) last--;
  if (first === last) return;
  for (let edge = ends[2 * block]; edge < ends[2 * block + 1]; edge++) {
    if (meetsBox(xy, edge, boxes, 4 * other)) testEdge(xy, edge, first, last, contacts);
  }
}

function meetsBox(xy: Float64Array, edge: number, boxes: Float64Array, at: number): boolean {
  const i = 2 * edge;
  return (
    (xy[i] >= boxes[at] || xy[i + 2] >= boxes[at]) &&
    (xy[i] <= boxes[at + 2] || xy[i + 2] <= boxes[at + 2]) &&
    (xy[i + 1] >= boxes[at + 1] || xy[i + 3] >= boxes[at + 1]) &&
    (xy[i + 1] <= boxes[at + 3] || xy[i + 3] <= boxes[at + 3])
  );
}

/** Tests one edge against the chain of vertices from `first` to `last`. */
function testEdge(xy: Float64Array, edge: number, first: number, last: number, contacts: Search): void {
  const ax = xy[2 * edge];
  const ay = xy[2 * edge + 1];
  const bx = xy[2 * edge + 2];
  const by = xy[2 * edge + 3];
  const minX = Math.min(ax, bx) - TOUCH_DISTANCE;
  const maxX = Math.max(ax, bx) + TOUCH_DISTANCE;
  const minY = Math.min(ay, by) - TOUCH_DISTANCE;
  const maxY = Math.max(ay, by) + TOUCH_DISTANCE;
  for (let other = first; other < last; other++) {
    const cx = xy[2 * other];
    const dx = xy[2 * other + 2];
    if ((cx < minX && dx < minX) || (cx > maxX && dx > maxX)) continue;
    const cy = xy[2 * other + 1];
    const dy = xy[2 * other + 3];
    if ((cy < minY && dy < minY) || (cy > maxY && dy > maxY)) continue;
    // Most pairs have an end in common, and no more to do with each other unless they leave it at an acute angle.
    const along = (bx - ax) * (dx - cx) + (by - ay) * (dy - cy);
    if (
      along > 0
        ? (cx === bx && cy === by) || (dx === ax && dy === ay)
        : (cx === ax && cy === ay) || (dx === bx && dy === by)
    )
      continue;
    testEdges(xy, edge, other, contacts);
  }
}

function testEdges(xy: Float64Array, edge: number, other: number, { tJunctions, crossings }: Search): void {
  for (let end = 0; tJunctions && end < 2; end++) {
    tJunctions.test(edge, other + end);
    tJunctions.test(other, edge + end);
  }
  addCrossing(xy, edge, other, crossings);
}
