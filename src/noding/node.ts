import { type Arcs, arcCount, vertexGridOf } from '../arcs/arcs.ts';
import { sortAlong } from '../geometry/cells.ts';
import { HotCells } from '../geometry/hot-cells.ts';
import { FloatList } from '../geometry/lists.ts';
import { findContacts } from './contacts.ts';
import { type Insertions, insert } from './insert.ts';
import { TOUCH_DISTANCE } from './t-junctions.ts';

/** The farthest, in lattice units, that projecting and noding together move a point of the source. */
export const NODING_ERROR = TOUCH_DISTANCE + 2;

/**
 * Makes the arcs planar: afterwards edges meet only at junctions, and no vertex lies on another edge.
 * Crossings are snap-rounded to the lattice (Hobby 1999), which cannot make new ones, so one pass is enough.
 */
export function node(arcs: Arcs): Arcs {
  const contacts = findContacts(arcs);
  const joined = insert(arcs, contacts.tJunctions.insertions());
  const crossings = (joined === arcs ? contacts : findContacts(joined)).crossings.view();
  const hot: HotCells[] = [];
  if (crossings.length > 0) hot.push(new HotCells(crossings));
  // Where no T-junction was found, no edge passes through a vertex's cell.
  if (joined !== arcs) hot.push(new HotCells(joined.xy, vertexGridOf(joined)));
  return hot.length > 0 ? insert(joined, routeThrough(joined, hot)) : joined;
}

function routeThrough(arcs: Arcs, hot: HotCells[]): Insertions {
  const { xy, arcStart } = arcs;
  const insertions: Insertions = new Map();
  const passed = new FloatList();
  for (let arc = 0; arc < arcCount(arcs); arc++) {
    for (let i = 2 * arcStart[arc]; i + 2 < 2 * arcStart[arc + 1]; i += 2) {
      passed.length = 0;
      for (const cells of hot) cells.collect(xy[i], xy[i + 1], xy[i + 2], xy[i + 3], passed);
      if (passed.length === 0) continue;
      sortAlong(passed.data, 0, passed.length, xy[i + 2] - xy[i], xy[i + 3] - xy[i + 1]);
      insertions.set(i / 2, passed.data.slice(0, passed.length));
    }
  }
  return insertions;
}
