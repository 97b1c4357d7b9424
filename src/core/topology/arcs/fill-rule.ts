import { BoxIndex } from '../../base/box-index.ts';
import { chainWinding } from '../../base/chains.ts';
import { IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { type Arcs, arcCount, arcOf, type Chains, entryOf } from './arcs.ts';
import type { ArcMeasures } from './measures.ts';

/** A ring of so few arcs is walked sooner than indexed. */
const FEW_ARCS = 64;

/** Arcs that have the same rings on their left and on their right, found at the first of them. */
interface Probe {
  references: ArrayLike<number>;
  ring: number;
  left: number[];
  right: number[];
  /** The sum of all rings' windings on each side. */
  leftWinding: number;
  rightWinding: number;
}

/** A piece of a feature's outline, with the inside on its left. */
export interface OutlineArcs {
  references: number[];
  /** The source ring that it comes from. */
  ring: number;
}

/**
 * Decides which arcs bound a polygon feature, whatever its rings do.
 *
 * A ring encloses what it winds round, in either direction, so a bow tie has two lobes. A polygon is what its
 * shell encloses and its holes do not, and a hole that shares no area with its shell is an island. A feature is
 * the union of its polygons. The arcs must be noded.
 *
 * Without `pathPart` the rings are outlines already, and the feature is all that they wind round in sum.
 */
export class FillRule {
  private readonly arcs: Arcs;
  private readonly measures: ArcMeasures;
  private readonly pathBoxes: Float64Array;
  private readonly pathPart: Int32Array | undefined;
  private readonly junctions = new PairTable();
  /** How often the current feature passes each junction. */
  private readonly junctionUses = new IntList();
  /** How often it follows each arc. Zero between features. */
  private readonly arcUses: Int32Array;
  /** By ring of the current feature: an index of its arcs. A shell is asked about each of its holes. */
  private readonly ringIndexes = new Map<number, BoxIndex>();

  constructor(arcs: Arcs, measures: ArcMeasures, pathBoxes: Float64Array, pathPart: Int32Array | undefined) {
    this.arcs = arcs;
    this.measures = measures;
    this.pathBoxes = pathBoxes;
    this.pathPart = pathPart;
    this.arcUses = new Int32Array(arcCount(arcs));
  }

  /** The outline of the feature made of the rings from `firstRing` up to `endRing`. */
  outline(firstRing: number, endRing: number): OutlineArcs[] {
    const probes = this.probeRings(firstRing, endRing);
    const fills = this.pathPart && sourceRule(probes, this.pathPart);
    const outline: OutlineArcs[] = [];
    for (const { references, ring, left, right, leftWinding, rightWinding } of probes) {
      const fillsLeft = fills ? fills(left) : leftWinding > 0;
      if (fillsLeft === (fills ? fills(right) : rightWinding > 0)) continue;
      const { length } = references;
      const oriented: number[] = [];
      for (let i = 0; i < length; i++) oriented.push(fillsLeft ? references[i] : ~references[length - 1 - i]);
      outline.push({ references: oriented, ring });
    }
    return outline;
  }

  /** Whether no ring of the feature meets itself or another. */
  ringsAreApart(firstRing: number, endRing: number): boolean {
    const { arcs, junctions, junctionUses } = this;
    const first = arcs.pathStart[firstRing];
    const end = arcs.pathStart[endRing];
    junctions.clear(end - first);
    junctionUses.length = 0;
    let turnsBack = false;
    for (let r = first; r < end; r++) {
      const junction = this.junctionOf(arcs.references[r]);
      if (junction === junctionUses.length) junctionUses.push(0);
      junctionUses.data[junction]++;
      turnsBack ||= r > first && arcs.references[r] === ~arcs.references[r - 1];
    }
    return junctions.count === end - first && !turnsBack;
  }

  private junctionOf(reference: number): number {
    const vertex = entryOf(this.arcs, reference);
    return this.junctions.number(this.arcs.xy[2 * vertex], this.arcs.xy[2 * vertex + 1]);
  }

  /** One probe for each run of a ring's arcs along which no ring of the feature meets it, itself included. */
  private probeRings(firstRing: number, endRing: number): Probe[] {
    const { arcs, junctionUses, arcUses } = this;
    const areApart = this.ringsAreApart(firstRing, endRing);
    const all = arcs.references.subarray(arcs.pathStart[firstRing], arcs.pathStart[endRing]);
    for (let r = 0; r < all.length; r++) arcUses[arcOf(all[r])]++;
    // At the tip of a spike the junction is passed once, but the arc twice.
    const continuesRun = (r: number): boolean =>
      areApart || (arcUses[arcOf(r)] === 1 && junctionUses.data[this.junctionOf(r)] === 1);
    const index = new BoxIndex(this.pathBoxes.subarray(4 * firstRing, 4 * endRing));
    const probes: Probe[] = [];
    for (let ring = firstRing; ring < endRing; ring++) {
      for (let first = arcs.pathStart[ring], end: number; first < arcs.pathStart[ring + 1]; first = end) {
        end = first + 1;
        while (end < arcs.pathStart[ring + 1] && continuesRun(arcs.references[end])) end++;
        const arc = arcOf(arcs.references[first]);
        if (arcUses[arc] > 0) probes.push(this.probe(arcs.references.subarray(first, end), ring, index, firstRing));
        arcUses[arc] = 0;
      }
    }
    for (const reference of all) arcUses[arcOf(reference)] = 0;
    this.ringIndexes.clear();
    return probes;
  }

  /** Finds the rings that enclose each side of the middle of an arc's first edge, where no other arc passes. */
  private probe(references: ArrayLike<number>, ring: number, index: BoxIndex, firstRing: number): Probe {
    const { xy, arcStart } = this.arcs;
    const arc = arcOf(references[0]);
    const [ax, ay, bx, by] = xy.subarray(2 * arcStart[arc], 2 * arcStart[arc] + 4);
    const x = (ax + bx) / 2;
    const y = (ay + by) / 2;
    // windingStep nudges the point off the edge, to this side of the arc.
    const measuresLeft = ay === by ? bx > ax : by < ay;
    const left: number[] = [];
    const right: number[] = [];
    let leftWinding = 0;
    let rightWinding = 0;
    for (const found of index.search(x, y, x, y)) {
      const other = firstRing + found;
      let winding = 0;
      let passes = 0;
      for (const reference of this.referencesOnRay(other, x, y)) {
        const direction = reference < 0 ? -1 : 1;
        const step = arcOf(reference);
        winding += direction * chainWinding(xy, this.measures.blockBoxes, arcStart[step], arcStart[step + 1] - 1, x, y);
        if (step === arc) passes += direction;
      }
      const onLeft = measuresLeft ? winding : winding + passes;
      if (onLeft !== 0) left.push(other);
      if (onLeft !== passes) right.push(other);
      leftWinding += onLeft;
      rightWinding += onLeft - passes;
    }
    if (references[0] >= 0) return { references, ring, left, right, leftWinding, rightWinding };
    return { references, ring, left: right, right: left, leftWinding: rightWinding, rightWinding: leftWinding };
  }

  /** Those of a ring's references that may meet the ray from a place towards greater x. No others wind round it. */
  private referencesOnRay(ring: number, x: number, y: number): Iterable<number> {
    const references = this.arcs.references.subarray(this.arcs.pathStart[ring], this.arcs.pathStart[ring + 1]);
    if (references.length <= FEW_ARCS) return references;
    let index = this.ringIndexes.get(ring);
    if (!index) {
      const { arcBoxes } = this.measures;
      index = new BoxIndex(
        new Float64Array(4 * references.length).map((_, i) => arcBoxes[4 * arcOf(references[i >> 2]) + (i & 3)]),
      );
      this.ringIndexes.set(ring, index);
    }
    return index.search(x, y, Infinity, y).map((n) => references[n]);
  }
}

/** Tells from the source rings round a place whether the feature fills it. */
function sourceRule(probes: Probe[], pathPart: Int32Array): (rings: number[]) => boolean {
  const isShell = (ring: number): boolean => (pathPart[ring] & 1) === 0;
  const samePolygon = (a: number, b: number): boolean => pathPart[a] >> 1 === pathPart[b] >> 1;

  const trueHoles = new Set<number>();
  const noteHoles = (rings: number[]): void => {
    for (const ring of rings) {
      if (!isShell(ring) && rings.some((other) => isShell(other) && samePolygon(ring, other))) trueHoles.add(ring);
    }
  };
  for (const { left, right } of probes) {
    noteHoles(left);
    noteHoles(right);
  }
  return (rings: number[]): boolean =>
    rings.some((ring) =>
      isShell(ring) ? !rings.some((hole) => trueHoles.has(hole) && samePolygon(ring, hole)) : !trueHoles.has(ring),
    );
}

/** Joins pieces of an outline end to start. Where several could follow any will do, since tiles trace rings anew. */
export function chainIntoRings(arcs: Chains, pieces: OutlineArcs[]): OutlineArcs[][] {
  const junctions = new PairTable(pieces.length);
  const junctionOf = (reference: number): number =>
    junctions.number(arcs.xy[2 * entryOf(arcs, reference)], arcs.xy[2 * entryOf(arcs, reference) + 1]);
  const endOf = ({ references }: OutlineArcs): number => junctionOf(~references[references.length - 1]);
  const leaving: OutlineArcs[][] = [];
  for (const piece of pieces) {
    const start = junctionOf(piece.references[0]);
    leaving[start] ??= [];
    leaving[start].push(piece);
  }
  const rings: OutlineArcs[][] = [];
  leaving.forEach((waiting, start) => {
    while (waiting.length > 0) {
      const ring = waiting.splice(-1);
      for (let end = endOf(ring[0]); end !== start; end = endOf(ring[ring.length - 1]))
        ring.push(...leaving[end].splice(-1));
      rings.push(ring);
    }
  });
  return rings;
}
