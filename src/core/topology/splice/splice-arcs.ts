import { PairTable } from '../../base/pair-table.ts';
import { arcCount, arcOf, type Chains } from '../arcs/arcs.ts';
import { SHARED_SHEET, type SheetArcs } from '../arcs/sheets.ts';
import { extendRuns, partsOf, type Run } from './runs.ts';

const GONE = -1;
/** Room for the vertices of later edits. */
const SPARE_SHARE = 1 / 16;

export interface SplicedArcs extends Pick<SheetArcs, 'xy' | 'arcStart' | 'sheetStart'> {
  /** By sheet: its polygon, as in a `SpliceOrder`. */
  sheetPolygon: number[];
  /** For the old arcs and for the patch's, by arc: its new number. */
  numbers: [old: Int32Array, patch: Int32Array];
  runs: Run[];
  /** It starts with `xy`. */
  room: Float64Array;
}

/**
 * Puts a patch's arcs in place of the old ones that its features followed, which `oldReferences` name. Those that the patch
 * shares with other features are the same in both, and are kept once. `room` is where an earlier splice put the old
 * coordinates, which are then overwritten.
 */
export function spliceArcs(
  old: SheetArcs,
  patch: SheetArcs,
  oldReferences: number[],
  room?: Float64Array,
): SplicedArcs {
  const sides = [old, patch];
  const numbers: SplicedArcs['numbers'] = [new Int32Array(arcCount(old)), new Int32Array(arcCount(patch))];
  for (const reference of oldReferences) numbers[0][arcOf(reference)] = GONE;
  const twins = twinsOf(old, patch, oldReferences);
  for (const [arc, twin] of twins) [numbers[0][twin], numbers[1][arc]] = [0, GONE];

  const runs: Run[] = [];
  let count = 0;
  const take = (side: 0 | 1, first: number, end: number): void => {
    for (let arc = first; arc < end; arc++) {
      if (numbers[side][arc] === GONE) continue;
      numbers[side][arc] = count++;
      extendRuns(runs, side, arc);
    }
  };
  for (const side of [0, 1] as const) take(side, 0, sides[side].sheetStart[SHARED_SHEET + 1]);
  const [sheetStart, sheetPolygon] = [[0, count], [-1]];
  for (const side of [0, 1] as const) {
    sides[side].sheetPolygon.forEach((polygon, sheet) => {
      if (sheet === SHARED_SHEET) return;
      take(side, sides[side].sheetStart[sheet], sides[side].sheetStart[sheet + 1]);
      if (count === sheetStart[sheetStart.length - 1]) return;
      sheetStart.push(count);
      sheetPolygon.push(side === 0 ? polygon : ~polygon);
    });
  }
  for (const side of [0, 1] as const)
    take(side, sides[side].sheetStart[sides[side].sheetPolygon.length], numbers[side].length);
  for (const [arc, twin] of twins) numbers[1][arc] = numbers[0][twin];
  const vertices = partsOf(runs, [old.arcStart, patch.arcStart]);
  const coordinates = spliceInPlace(old.xy, patch.xy, vertices.runs, room);
  return {
    ...coordinates,
    arcStart: vertices.start,
    sheetStart: Int32Array.from(sheetStart),
    sheetPolygon,
    numbers,
    runs,
  };
}

/** For each arc that the patch shares: the old one with its first edge. */
function twinsOf(old: SheetArcs, patch: SheetArcs, oldReferences: number[]): Map<number, number> {
  const names = new PairTable();
  const nameOf = ({ xy, arcStart }: Chains, arc: number): number => {
    const at = 2 * arcStart[arc];
    return names.number(xy[at] + xy[at + 2], xy[at + 1] + xy[at + 3]);
  };
  const byName: number[] = [];
  for (const arc of oldReferences.map(arcOf))
    if (arc < old.sheetStart[SHARED_SHEET + 1]) byName[nameOf(old, arc)] = arc;
  const twins = new Map<number, number>();
  patch.isShared?.forEach((isShared, arc) => {
    if (!isShared) return;
    const twin = byName[nameOf(patch, arc)];
    if (twin === undefined) throw new Error('an arc beside an edit has changed');
    twins.set(arc, twin);
  });
  return twins;
}

/** A copy of all coordinates for each edit would make the engine collect its garbage about as often. */
function spliceInPlace(
  old: Float64Array,
  patch: Float64Array,
  vertexRuns: Run[],
  oldRoom?: Float64Array,
): Pick<SplicedArcs, 'xy' | 'room'> {
  let length = 0;
  const moves = vertexRuns.map(([side, first, end]) => {
    length += 2 * (end - first);
    return { side, from: 2 * first, end: 2 * end, to: length - 2 * (end - first) };
  });
  const needed = Math.max(length, old.length);
  const room = oldRoom && oldRoom.length >= needed ? oldRoom : new Float64Array(Math.ceil((1 + SPARE_SHARE) * needed));
  if (room !== oldRoom) room.set(old);
  // Old runs keep their order, so in this order none is overwritten before it has moved.
  const back = moves.filter(({ side, from, to }) => side === 0 && to < from);
  const forth = moves.filter(({ side, from, to }) => side === 0 && to > from).reverse();
  for (const { to, from, end } of [...back, ...forth]) room.copyWithin(to, from, end);
  for (const { side, to, from, end } of moves) if (side === 1) room.set(patch.subarray(from, end), to);
  return { xy: room.subarray(0, length), room };
}
