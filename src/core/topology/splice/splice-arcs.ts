import { PairTable } from '../../base/pair-table.ts';
import { arcCount, arcOf, type Chains } from '../arcs/arcs.ts';
import { SHARED_SHEET, type SheetArcs } from '../arcs/sheets.ts';

const GONE = -1;

export interface SplicedArcs extends Pick<SheetArcs, 'xy' | 'arcStart' | 'sheetStart'> {
  /** By sheet: its polygon, as in a `SpliceOrder`. */
  sheetPolygon: number[];
  /** For the old arcs and for the patch's, by arc: its new number. */
  numbers: [old: Int32Array, patch: Int32Array];
}

/** Some arcs that follow each other, of the old ones (0) or of the patch (1). */
type Run = [side: 0 | 1, first: number, end: number];

/**
 * Puts a patch's arcs in place of the old ones that its features followed, which `oldReferences` name. Those that the patch
 * shares with other features are the same in both, and are kept once.
 */
export function spliceArcs(old: SheetArcs, patch: SheetArcs, oldReferences: number[]): SplicedArcs {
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
      const last = runs[runs.length - 1];
      if (last?.[0] === side && last[2] === arc) last[2]++;
      else runs.push([side, arc, arc + 1]);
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
  return { ...copyRuns(sides, runs, count), sheetStart: Int32Array.from(sheetStart), sheetPolygon, numbers };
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

function copyRuns(sides: Chains[], runs: Run[], count: number): Chains {
  const arcStart = new Int32Array(count + 1);
  let arc = 0;
  for (const [side, first, end] of runs) {
    const starts = sides[side].arcStart;
    for (let from = first; from < end; from++, arc++)
      arcStart[arc + 1] = arcStart[arc] + starts[from + 1] - starts[from];
  }
  const xy = new Float64Array(2 * arcStart[count]);
  let at = 0;
  for (const [side, first, end] of runs) {
    const coordinates = sides[side].xy.subarray(2 * sides[side].arcStart[first], 2 * sides[side].arcStart[end]);
    xy.set(coordinates, at);
    at += coordinates.length;
  }
  return { xy, arcStart };
}
