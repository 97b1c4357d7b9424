import { cellOf } from '../base/cells.ts';
import { IntList } from '../base/lists.ts';
import { arcOf } from '../topology/arcs/arcs.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';

/**
 * The shapes without their specks: the arcs that lie within one cell of a zoom's grid. Rounding would draw nothing for a
 * speck, so no stage need see it, and a zoom at which the source is finer than the grid costs about what it draws.
 *
 *     ┌───────┐      A path then leaps from one arc's end to the next one's start, within their cell. That cell is
 *   ──┼─•╮ ╭•─┼──    hot all the same, so all that passes it meets there. The guards still keep clear of the speck.
 *     │  ╰─╯  │
 *     └───────┘
 */
export function withoutSpecks(shapes: Shapes, stepsPerUnit: number): Shapes {
  const { arcBoxes } = shapes;
  const isShown = new Uint8Array(arcBoxes.length / 4);
  const drawnArcs = new IntList(shapes.drawnArcs.length + 1);
  const spansCells = (at: number): boolean =>
    cellOf(arcBoxes[at] * stepsPerUnit) !== cellOf(arcBoxes[at + 2] * stepsPerUnit);
  for (let n = 0; n < shapes.drawnArcs.length; n++) {
    const arc = shapes.drawnArcs[n];
    if (!spansCells(4 * arc) && !spansCells(4 * arc + 1)) continue;
    isShown[arc] = 1;
    drawnArcs.push(arc);
  }
  if (drawnArcs.length === shapes.drawnArcs.length) return shapes;
  return { ...shapes, ...pathsAlong(isShown, shapes), drawnArcs: drawnArcs.view() };
}

function pathsAlong(isShown: Uint8Array, shapes: Shapes): Pick<Shapes, 'pathStart' | 'references'> {
  const pathStart = new Int32Array(shapes.pathStart.length);
  const references = new Int32Array(shapes.references.length);
  let count = 0;
  for (let path = 1, r = 0; path < pathStart.length; path++) {
    for (const end = shapes.pathStart[path]; r < end; r++) {
      references[count] = shapes.references[r];
      count += isShown[arcOf(shapes.references[r])];
    }
    pathStart[path] = count;
  }
  return { pathStart, references: references.subarray(0, count) };
}
