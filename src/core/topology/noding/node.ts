import { sortAlong } from '../../base/cells.ts';
import { HotCells } from '../../base/hot-cells.ts';
import { FloatList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { Arcs } from '../arcs/arcs.ts';
import { findContacts, findCrossings } from './contacts.ts';
import { type Excerpt, excerptAround } from './excerpt.ts';
import { type Insertions, insert } from './insert.ts';
import { TOUCH_DISTANCE } from './t-junctions.ts';

/** The farthest, in lattice units, that projecting and noding together move a point of the source. */
export const NODING_ERROR = TOUCH_DISTANCE + 2;

/**
 * Makes the arcs planar: afterwards edges meet only at junctions, and no vertex lies on another edge.
 * Edges are bent through the vertices that touch them. Crossings are then snap-rounded to the lattice (Hobby 1999),
 * which cannot make new ones, so one pass is enough.
 */
export function node(arcs: Arcs): Arcs {
  const { blocks, tJunctions, crossings } = findContacts(arcs);
  const bends = tJunctions.insertions();
  if (bends.size === 0 && crossings.count === 0) return arcs;
  const excerpt = excerptAround(arcs, blocks, bends, crossings.view());
  const crossed = (bends.size > 0 ? findCrossings(excerpt) : crossings).view();
  // An edge that is not bent passes through no vertex's cell.
  const hotIfBent = bends.size > 0 ? distinctPlaces([crossed, excerpt.xy]) : crossed;
  const hot = new HotCells(crossed);
  return insert(arcs, routeThrough(excerpt, bends, hot, hotIfBent === crossed ? hot : new HotCells(hotIfBent)));
}

function distinctPlaces(lists: Float64Array[]): Float64Array {
  const places = new PairTable();
  for (const xy of lists) for (let i = 0; i < xy.length; i += 2) places.number(xy[i], xy[i + 1]);
  return places.view();
}

/** All that each source edge gains: its bends, and the hot cells that it passes between them. */
function routeThrough({ xy, edges }: Excerpt, bends: Insertions, hot: HotCells, hotIfBent: HotCells): Insertions {
  const insertions: Insertions = new Map();
  const passed = new FloatList();
  for (let n = 0; n < edges.length; n += 2) {
    const bendLength = bends.get(edges[n])?.length ?? 0;
    passed.length = 0;
    for (let first = 2 * edges[n + 1], i = first; i <= first + bendLength; i += 2) {
      if (i > first) passed.pushPair(xy[i], xy[i + 1]);
      const start = passed.length;
      (bendLength > 0 ? hotIfBent : hot).collect(xy[i], xy[i + 1], xy[i + 2], xy[i + 3], passed);
      sortAlong(passed.data, start, passed.length, xy[i + 2] - xy[i], xy[i + 3] - xy[i + 1]);
    }
    if (passed.length > 0) insertions.set(edges[n], passed.data.slice(0, passed.length));
  }
  return insertions;
}
