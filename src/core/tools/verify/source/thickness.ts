// A part "thinner than two grid steps" is one that a disc two grid steps across does not fit into.
//
//      ╭──────────╮
//      │   ◯      ╰───────────╮   thick where a disc touches the outline,
//      │          ╭───────────╯   and thin along the spit
//      ╰──────────╯

import { PairTable } from '../../../base/pair-table.ts';
import type { EdgeIndex } from '../measure/edge-index.ts';
import { lengthOf, nearestPointOn, type Point, pointBeside, type Segment } from '../measure/segment.ts';

/** A disc, at least two grid steps across, that touches the outline and holds none of it. */
export interface Disc {
  centre: Point;
  /** Where it touches, and on which edge. */
  contact: Point;
  edge: number;
}

/** In grid steps. The farther centres find the body behind an outline that is rough at a finer scale. */
const CENTRE_OFFSETS = [1.02, -1.02, 2, -2, 4, -4];

/** Discs on both sides of the outline, near a point of one of its edges. */
export function discsBeside(index: EdgeIndex, segment: Segment, share: number, gridStep: number): Disc[] {
  const discs: Disc[] = [];
  for (const offset of CENTRE_OFFSETS) {
    const centre = pointBeside(segment, share, offset * gridStep);
    const nearest = index.nearest(centre, 1.01 * Math.abs(offset) * gridStep);
    if (!nearest || nearest.distance < gridStep) continue;
    discs.push({ centre, contact: nearestPointOn(index.edges.at(nearest.edge), ...centre), edge: nearest.edge });
  }
  return discs;
}

/** Whether a disc fits inside the outline, beside one of some of its edges. Of centres that lie close, one is tried. */
export function holdsDisc(index: EdgeIndex, edges: number[], gridStep: number): boolean {
  const tried = new PairTable();
  const fits = (centre: Point): boolean => {
    const count = tried.count;
    tried.number(Math.floor((4 * centre[0]) / gridStep), Math.floor((4 * centre[1]) / gridStep));
    return tried.count > count && !index.someWithin(centre, gridStep) && index.ownersAround(centre).length > 0;
  };
  return edges.some((edge) => {
    const segment = index.edges.at(edge);
    return samplesAlong(lengthOf(segment), gridStep).some((share) =>
      CENTRE_OFFSETS.some((offset) => offset > 0 && fits(pointBeside(segment, share, offset * gridStep))),
    );
  });
}

/** Whether a point lies in a disc that is inside the outline. */
export function isInThickPart(index: EdgeIndex, [x, y]: Point, gridStep: number): boolean {
  for (let sixteenth = 0; sixteenth < 16; sixteenth++) {
    const angle = (sixteenth * Math.PI) / 8;
    const centre: Point = [x + gridStep * Math.cos(angle), y + gridStep * Math.sin(angle)];
    if (!index.someWithin(centre, gridStep) && index.ownersAround(centre).length > 0) return true;
  }
  return false;
}

/** Shares of the way along a stretch, its ends among them, about half a grid step apart if it is short. */
export function samplesAlong(length: number, gridStep: number): number[] {
  const spaces = Math.max(2, Math.min(16, Math.ceil((2 * length) / gridStep)));
  return Array.from({ length: spaces + 1 }, (_, i) => i / spaces);
}
