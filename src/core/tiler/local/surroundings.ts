import { BLOCK_BITS, BLOCK_EDGES } from '../../base/block-boxes.ts';
import { BoxMask } from '../../base/box-mask.ts';
import { emptyBoxes, encloseVertices, widenToBox } from '../../base/boxes.ts';
import { FloatList } from '../../base/lists.ts';
import type { Precision } from '../../simplify/precision.ts';
import { POLYGON } from '../../source/source.ts';
import { arcCount, arcOf } from '../../topology/arcs/arcs.ts';
import { SHARED_SHEET } from '../../topology/arcs/sheets.ts';
import type { Topology } from '../../topology/topology.ts';
import { reachOfCompacting } from '../../zoom/compact/reach.ts';
import { mayNeedRepair, WINDOW_STEPS } from '../../zoom/losses.ts';

/**
 * A repair gives an arc another vertex, which may bend a second arc and so call for a repair of that. This many such
 * steps from arc to arc are followed. See docs/architecture.md for how far they go in practice.
 */
const REPAIR_HOPS = 3;
/** A segment's route depends on the cells that it passes, and a seam cell on the segments within two steps of that. */
const ROUNDING_STEPS = 4;
const MOST_MASK_PIXELS = 256;

/** Some boxes with a margin round each. It may say that a box meets them when that only comes near. */
export class Area {
  readonly bounds = emptyBoxes(1);
  private readonly mask: BoxMask;

  constructor(boxes: Float64Array, margin: number) {
    for (let at = 0; at < boxes.length; at += 4) widenToBox(this.bounds, 0, boxes, at);
    for (let side = 0; side < 4; side++) this.bounds[side] += side < 2 ? -margin : margin;
    this.mask = new BoxMask(boxes, margin, Math.min(MOST_MASK_PIXELS, 2 * Math.ceil(Math.sqrt(boxes.length + 1))));
  }

  /** Of the box that starts at `boxes[at]`. */
  meets(boxes: Float64Array, at = 0): boolean {
    return this.mask.mayMeet(boxes, at);
  }
}

/** Finds the arcs on which the picture of some place depends, at a cost that follows what it finds. */
export class Surroundings {
  readonly topology: Topology;
  /** By arc: 1 where a ring follows it on the shared sheet. No other arc is ever repaired for a neighbour's sake. */
  private readonly isOfPolygon: Uint8Array;
  private readonly stretchBox = emptyBoxes(1);

  constructor(topology: Topology) {
    const { arcs, shapes, featureType } = topology;
    const { featureStart, pathStart, references } = shapes;
    this.topology = topology;
    this.isOfPolygon = new Uint8Array(arcCount(arcs));
    for (let feature = 0; feature < featureType.length; feature++) {
      const end = featureType[feature] === POLYGON ? pathStart[featureStart[feature + 1]] : 0;
      for (let r = pathStart[featureStart[feature]]; r < end; r++) this.isOfPolygon[arcOf(references[r])] = 1;
    }
    this.isOfPolygon.fill(0, arcs.sheetStart[SHARED_SHEET + 1]);
  }

  /** The arcs that may be drawn in some boxes or bend one that is, and those that may repair these. Nothing if they weigh more. */
  arcsFor(boxes: Float64Array, precision: Precision, mostWeight: number): Set<number> | undefined {
    const hops = mayNeedRepair(precision) ? REPAIR_HOPS : 0;
    const found = new Set<number>();
    let area = new Area(boxes, reachOf(precision));
    for (let hop = 0, weight = 0; ; hop++) {
      const added = this.arcsIn(area).filter((arc) => !found.has(arc) && (hop === 0 || this.isShared(arc)));
      weight += this.weightOf(added);
      if (weight > mostWeight) return undefined;
      for (const arc of added) found.add(arc);
      const repairable = added.filter((arc) => this.isOfPolygon[arc]);
      if (hop === hops || repairable.length === 0) return found;
      area = new Area(this.boxesAlong(repairable), reachOf(precision) + WINDOW_STEPS / precision.stepsPerUnit);
    }
  }

  arcsIn(area: Area): number[] {
    const { index, shapes } = this.topology;
    const [minX, minY, maxX, maxY] = area.bounds;
    const meets = (boxes: Float64Array, at: number): boolean => area.meets(boxes, at);
    return index.arcsByBox
      .search(minX, minY, maxX, maxY)
      .filter((arc) => area.meets(shapes.arcBoxes, 4 * arc) && this.someStretch(arc, meets));
  }

  /** Counted in vertices. */
  weightOf(arcs: Iterable<number>): number {
    const { arcStart } = this.topology.arcs;
    let weight = 0;
    for (const arc of arcs) weight += arcStart[arc + 1] - arcStart[arc];
    return weight;
  }

  isShared(arc: number): boolean {
    return arc < this.topology.arcs.sheetStart[SHARED_SHEET + 1];
  }

  /** Boxes that hold the arcs, and little else. */
  boxesAlong(arcs: Iterable<number>): Float64Array {
    const all = new FloatList();
    const add = (boxes: Float64Array, at: number): boolean => {
      all.pushPair(boxes[at], boxes[at + 1]);
      all.pushPair(boxes[at + 2], boxes[at + 3]);
      return false;
    };
    for (const arc of arcs) this.someStretch(arc, add);
    return all.view();
  }

  /** Goes through an arc a block of edges at a time, until the box of one passes the test. */
  someStretch(arc: number, passes: (boxes: Float64Array, at: number, first: number, last: number) => boolean): boolean {
    const { arcs, shapes } = this.topology;
    const [blocks] = shapes.blockBoxes;
    const end = arcs.arcStart[arc + 1] - 1;
    if (end - arcs.arcStart[arc] <= BLOCK_EDGES) return passes(shapes.arcBoxes, 4 * arc, arcs.arcStart[arc], end);
    for (let first = arcs.arcStart[arc], last: number; first < end; first = last) {
      const block = first >> BLOCK_BITS;
      last = Math.min(end, (block + 1) * BLOCK_EDGES);
      const isStored = last - first === BLOCK_EDGES && Number.isFinite(blocks[4 * block]);
      if (!isStored) encloseVertices(arcs.xy, first, last, 0, this.stretchBox, 0);
      if (isStored ? passes(blocks, 4 * block, first, last) : passes(this.stretchBox, 0, first, last)) return true;
    }
    return false;
  }
}

/** How near two chains, or a chain and a point, must be for one to stop a shortcut of the other or to bend it. */
export function reachOf(precision: Precision): number {
  return 2 * precision.tolerance.chord + (ROUNDING_STEPS + reachOfCompacting(precision)) / precision.stepsPerUnit;
}
