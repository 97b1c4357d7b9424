import { emptyBoxes, widen } from '../../base/boxes.ts';
import { cellOf } from '../../base/cells.ts';
import { HotCells } from '../../base/hot-cells.ts';
import { FloatList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { Segment } from '../../simplify/guards/strategy.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';
import type { ForeignBorders, ForeignRounding } from '../../zoom/routes/foreign-rounding.ts';
import { type ArcName, type ArcsByName, nameOfArc } from './arc-names.ts';
import { type Borders, SEGMENT_NUMBERS } from './near-borders.ts';

/** A segment that got vertices back in a round of `roundZoom`. */
export interface Refinement {
  round: number;
  arc: ArcName;
  /** The vertices that are then kept from its one end to its other: how far into the arc each is, and where. */
  offsets: number[];
  xy: number[];
}

export function boxOfRefinement({ xy }: Refinement): Float64Array {
  const box = emptyBoxes(1);
  for (let i = 0; i < xy.length; i += 2) widen(box, 0, xy[i], xy[i + 1]);
  return box;
}

export interface ZoomOfPiece {
  chains: Chains;
  drawnArcs: ArcsByName;
  stepsPerUnit: number;
  borders: Borders;
}

/**
 * Rounds one piece's zoom in step with the others, without waiting for them. It replays the refinements that they
 * are assumed to make, and notes its own. A refinement depends only on those of earlier rounds. So if all pieces try
 * again with what the others last noted, each try settles at least one more round, and mostly all of them.
 */
export class Lockstep implements ForeignRounding {
  readonly noted: Refinement[] = [];
  readonly lastRound: number;
  private readonly piece: ZoomOfPiece;
  private readonly assumed: Refinement[];
  private readonly cells = new PairTable();
  private readonly arcNames = new PairTable();
  /** Numbers the foreign segments by their arc and offset, so that a refined one gives way to its first part. */
  private readonly starts = new PairTable();
  private readonly segments = new FloatList();
  private current: ForeignBorders | undefined;

  constructor(piece: ZoomOfPiece, assumed: Refinement[]) {
    this.piece = piece;
    this.assumed = assumed;
    this.lastRound = assumed.reduce((last, { round }) => Math.max(last, round), 0);
    const { cells, segments } = piece.borders;
    for (let i = 0; i < cells.length; i += 2) this.cells.number(cells[i], cells[i + 1]);
    for (let i = 0; i < segments.length; i += SEGMENT_NUMBERS) {
      this.setSegment([segments[i], segments[i + 1]], segments[i + 2], segments, i + 3);
    }
  }

  borders(): ForeignBorders {
    this.current ??= { cells: new HotCells(this.cells.view()), segments: this.segments.view() };
    return this.current;
  }

  exchange(round: number, refined: Segment[], isKept: Uint8Array): number[] {
    for (const stretch of refined) this.note(round, stretch, isKept);
    const due = this.assumed.filter((refinement) => refinement.round === round);
    for (const refinement of due) this.replay(refinement, isKept);
    return due.flatMap((refinement) => [...boxOfRefinement(refinement)]);
  }

  private note(round: number, { arc, from, to }: Segment, isKept: Uint8Array): void {
    const { chains } = this.piece;
    const refinement: Refinement = { round, arc: nameOfArc(chains, arc), offsets: [], xy: [] };
    for (let v = from; v <= to; v++) {
      if (v > from && !isKept[v]) continue;
      refinement.offsets.push(v - chains.arcStart[arc]);
      refinement.xy.push(chains.xy[2 * v], chains.xy[2 * v + 1]);
    }
    this.noted.push(refinement);
  }

  private replay({ arc, offsets, xy }: Refinement, isKept: Uint8Array): void {
    const { chains, drawnArcs, stepsPerUnit } = this.piece;
    const ownArc = drawnArcs.find(arc);
    offsets.forEach((offset, n) => {
      if (ownArc !== undefined) isKept[chains.arcStart[ownArc] + offset] = 1;
      else {
        this.cells.number(cellOf(xy[2 * n] * stepsPerUnit), cellOf(xy[2 * n + 1] * stepsPerUnit));
        if (n + 1 < offsets.length) this.setSegment(arc, offset, xy, 2 * n);
        this.current = undefined;
      }
    });
  }

  private setSegment(arc: ArcName, offset: number, ends: ArrayLike<number>, at: number): void {
    const { segments } = this;
    const first = 4 * this.starts.number(this.arcNames.number(...arc), offset);
    if (first === segments.length) segments.append([0, 0, 0, 0]);
    for (let i = 0; i < 4; i++) segments.data[first + i] = ends[at + i] * this.piece.stepsPerUnit;
  }
}
