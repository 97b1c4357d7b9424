import { cellOf } from '../../base/cells.ts';
import { FloatList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { Arcs } from '../../topology/arcs/arcs.ts';
import { type ArcsByName, nameOfArc } from './arc-names.ts';
import type { Footprint, Reach } from './footprint.ts';
import type { KeptZooms } from './kept-zooms.ts';
import type { SharedChains } from './piece-topology.ts';
import { reachOfRounding } from './reach.ts';

/** Its arc's name, how many vertices into the arc it starts, and its two ends on the lattice. */
export const SEGMENT_NUMBERS = 7;

/** A sketch is worth making only if it has at most this many numbers for each vertex of its piece. */
const SKETCH_SHARE = 1 / 2;

/**
 * Simplified borders at one zoom. A segment that goes no farther than the next cell need only be there as cells. So a
 * shallow zoom, which has millions of them within reach of a piece, takes little room.
 */
export interface Borders {
  cells: Float64Array;
  segments: Float64Array;
}

export interface SimplifiedPiece extends SharedChains {
  kept: KeptZooms;
}

/**
 * All of a piece's borders, at as many of the zooms as they are small at. A step of zoom 0 is 5 km, so a piece of
 * parcels has dozens of others within reach, and they read its sketches in place of its arcs.
 */
export function sketchesOf(piece: SimplifiedPiece, { isShared }: Arcs, precisions: Map<number, Precision>): Borders[] {
  const sketches: Borders[] = [];
  for (const [zoom, { stepsPerUnit }] of precisions) {
    const sketch = new BordersBuilder(stepsPerUnit);
    for (const arc of piece.drawnArcs) {
      // A piece that shares the arc must be able to tell it from the others.
      forEachKept(piece, arc, zoom, (segment) =>
        isShared?.[arc] ? sketch.segments.append(segment) : sketch.add(segment),
      );
      if (2 * sketch.cells.count + sketch.segments.length > (SKETCH_SHARE * piece.xy.length) / 2) return sketches;
    }
    sketches.push(sketch.finish());
  }
  return sketches;
}

/** Gathers the borders near one piece that only other pieces draw, for some zooms, shallowest first. */
export class NearBorders {
  private readonly ownArcs: ArcsByName;
  private readonly footprint: Footprint;
  private readonly zooms: { zoom: number; reach: Reach; builder: BordersBuilder }[];

  constructor(ownArcs: ArcsByName, footprint: Footprint, precisions: Map<number, Precision>) {
    this.ownArcs = ownArcs;
    this.footprint = footprint;
    this.zooms = [...precisions].map(([zoom, precision]) => ({
      zoom,
      reach: reachOfRounding(precision),
      builder: new BordersBuilder(precision.stepsPerUnit),
    }));
  }

  /** `readArcs` is called only if the piece is in reach at a zoom that it has no sketch of. */
  addPiece(cover: Float64Array, sketches: Borders[], readArcs: () => SimplifiedPiece): void {
    for (const [n, { reach }] of this.zooms.entries()) {
      if (!this.footprint.meetsAny(cover, reach)) break;
      if (n < sketches.length) this.addSketch(n, sketches[n]);
      else if (n === sketches.length) this.addArcs(n, readArcs());
    }
  }

  finish(): Borders[] {
    return this.zooms.map(({ builder }) => builder.finish());
  }

  private addSketch(n: number, { cells, segments }: Borders): void {
    const { reach, builder } = this.zooms[n];
    for (let i = 0; i < cells.length; i += 2) {
      const isNear = this.footprint.meetsPoint(
        cells[i] / builder.stepsPerUnit,
        cells[i + 1] / builder.stepsPerUnit,
        reach,
      );
      if (isNear) builder.cells.number(cells[i], cells[i + 1]);
    }
    for (let i = 0; i < segments.length; i += SEGMENT_NUMBERS) {
      if (this.ownArcs.find([segments[i], segments[i + 1]]) === undefined)
        this.addIfNear(n, segments.subarray(i, i + SEGMENT_NUMBERS));
    }
  }

  private addArcs(first: number, other: SimplifiedPiece): void {
    const { zooms, footprint } = this;
    for (const arc of other.drawnArcs) {
      for (let n = first; n < zooms.length && footprint.meetsBox(other.arcBoxes, 4 * arc, zooms[n].reach); n++) {
        if (n === first && this.ownArcs.find(nameOfArc(other, arc)) !== undefined) break;
        forEachKept(other, arc, zooms[n].zoom, (segment) => this.addIfNear(n, segment));
      }
    }
  }

  private addIfNear(n: number, segment: Float64Array): void {
    const { reach, builder } = this.zooms[n];
    if (this.footprint.meetsEdge(segment[3], segment[4], segment[5], segment[6], reach)) builder.add(segment);
  }
}

class BordersBuilder {
  readonly cells = new PairTable();
  readonly segments = new FloatList();
  readonly stepsPerUnit: number;

  constructor(stepsPerUnit: number) {
    this.stepsPerUnit = stepsPerUnit;
  }

  add(segment: Float64Array): void {
    const fromX = cellOf(segment[3] * this.stepsPerUnit);
    const fromY = cellOf(segment[4] * this.stepsPerUnit);
    const toX = cellOf(segment[5] * this.stepsPerUnit);
    const toY = cellOf(segment[6] * this.stepsPerUnit);
    this.cells.number(fromX, fromY);
    this.cells.number(toX, toY);
    if (Math.abs(toX - fromX) + Math.abs(toY - fromY) > 1) this.segments.append(segment);
  }

  finish(): Borders {
    return { cells: this.cells.view(), segments: this.segments.view() };
  }
}

/** Each segment holds until the next. */
function forEachKept(piece: SimplifiedPiece, arc: number, zoom: number, visit: (segment: Float64Array) => void): void {
  const { xy, arcStart, kept } = piece;
  const segment = new Float64Array(SEGMENT_NUMBERS);
  [segment[0], segment[1]] = nameOfArc(piece, arc);
  for (let from = arcStart[arc], to = from + 1; to < arcStart[arc + 1]; to++) {
    if (!((kept[to] >> zoom) & 1)) continue;
    segment[2] = from - arcStart[arc];
    for (let axis = 0; axis < 2; axis++) {
      segment[3 + axis] = xy[2 * from + axis];
      segment[5 + axis] = xy[2 * to + axis];
    }
    visit(segment);
    from = to;
  }
}
