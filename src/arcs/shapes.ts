import { FloatList, IntList } from '../geometry/lists.ts';
import { emptyBoxes, RunBoxes, widen } from '../geometry/run-boxes.ts';
import { LINE, POINT, type Source } from '../project/source.ts';
import { type Arcs, arcCount, arcOf, entryOf } from './arcs.ts';
import { FillRule, type OutlineArcs } from './fill-rule.ts';

/**
 * What there is to draw, at any zoom. Each path is a point, a line, or a ring with its feature's inside on the
 * left. The rings of a feature may touch, but wind round no place twice.
 */
export interface Shapes {
  /** Feature f has the paths from `featureStart[f]` up to `featureStart[f + 1]`: none if it has no size. */
  featureStart: Int32Array;
  pathFeature: Int32Array;
  /** Path p follows the arc references from `pathStart[p]` up to `pathStart[p + 1]`. A point has none. */
  pathStart: Int32Array;
  references: Int32Array;
  /** Four numbers for each path. A point is held as its box. */
  pathBoxes: Float64Array;
  /** By path: how far across the source ring that it comes from is. */
  pathSpan: Float64Array;
  /** By polygon feature: how far across it is, and the area of its largest ring. Zero for other features. */
  featureSpan: Float64Array;
  largestRingArea: Float64Array;
  arcBoxes: Float64Array;
  /** The arcs that some path follows. */
  drawnArcs: Int32Array;
  /** Over the arcs' vertices. */
  runBoxes: RunBoxes;
}

export function shapesOf(source: Source, arcs: Arcs): Shapes {
  const { xy, arcStart } = arcs;
  const runBoxes = RunBoxes.over(
    xy.length / 2,
    (v) => xy[2 * v],
    (v) => xy[2 * v + 1],
  );
  const arcBoxes = emptyBoxes(arcCount(arcs));
  for (let arc = 0; arc < arcCount(arcs); arc++) {
    for (let v = arcStart[arc]; v < arcStart[arc + 1]; v++) widen(arcBoxes, 4 * arc, xy[2 * v], xy[2 * v + 1]);
  }
  const sourceBoxes = boxPaths(arcs.pathStart, arcs.references, arcBoxes);
  const fillRule = new FillRule(arcs, runBoxes, sourceBoxes, source.pathPart);

  const featureStart = new Int32Array(source.featureStart.length);
  const featureSpan = new Float64Array(source.featureType.length);
  const largestRingArea = new Float64Array(source.featureType.length);
  const pathFeature = new IntList();
  const pathStart = new IntList();
  const pathSpan = new FloatList();
  const references = new IntList(arcs.references.length + 1);
  const pointVertices = new IntList();
  const addPath = (feature: number, followed: Iterable<number>, span: number): void => {
    pathStart.push(references.length);
    pathFeature.push(feature);
    pathSpan.push(span);
    for (const reference of followed) references.push(reference);
  };

  for (let feature = 0; feature < source.featureType.length; feature++) {
    const firstPath = source.featureStart[feature];
    const endPath = source.featureStart[feature + 1];
    if (source.featureType[feature] === POINT) {
      for (let v = source.pathStart[firstPath]; v < source.pathStart[endPath]; v++) {
        pointVertices.pushPair(pathFeature.length, v);
        addPath(feature, [], 0);
      }
    } else if (source.featureType[feature] === LINE) {
      for (let path = firstPath; path < endPath; path++) {
        const followed = arcs.references.subarray(arcs.pathStart[path], arcs.pathStart[path + 1]);
        if (followed.length > 0) addPath(feature, followed, spanOf(sourceBoxes, path));
      }
    } else {
      for (const pieces of chainIntoRings(arcs, fillRule.outline(firstPath, endPath))) {
        const span = pieces.reduce((most, { ring }) => Math.max(most, spanOf(sourceBoxes, ring)), 0);
        addPath(
          feature,
          pieces.length === 1 ? pieces[0].references : pieces.flatMap((piece) => piece.references),
          span,
        );
        const area = ringArea(arcs, references.data, pathStart.data[pathStart.length - 1], references.length);
        largestRingArea[feature] = Math.max(largestRingArea[feature], area);
      }
      featureSpan[feature] = spanOf(sourceBoxes, firstPath, endPath);
    }
    featureStart[feature + 1] = pathFeature.length;
  }
  pathStart.push(references.length);

  const pathBoxes = boxPaths(pathStart.view(), references.view(), arcBoxes);
  for (let i = 0; i < pointVertices.length; i += 2) {
    const v = pointVertices.data[i + 1];
    widen(pathBoxes, 4 * pointVertices.data[i], source.xy[2 * v], source.xy[2 * v + 1]);
  }
  return {
    featureStart,
    pathFeature: pathFeature.view(),
    pathStart: pathStart.view(),
    references: references.view(),
    pathBoxes,
    pathSpan: pathSpan.view(),
    featureSpan,
    largestRingArea,
    arcBoxes,
    drawnArcs: distinctArcs(references.view(), arcCount(arcs)),
    runBoxes,
  };
}

/** The longer side of the box round those from `first` up to `end`. */
export function spanOf(boxes: Float64Array, first: number, end = first + 1): number {
  let span = 0;
  for (let axis = 0; axis < 2; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let n = first; n < end; n++) {
      least = Math.min(least, boxes[4 * n + axis]);
      most = Math.max(most, boxes[4 * n + 2 + axis]);
    }
    span = Math.max(span, most - least);
  }
  return span;
}

function ringArea({ xy, arcStart }: Arcs, references: Int32Array, first: number, end: number): number {
  const originY = xy[2 * arcStart[arcOf(references[first])] + 1];
  let twice = 0;
  for (let r = first; r < end; r++) {
    const arc = arcOf(references[r]);
    let sum = 0;
    for (let i = 2 * arcStart[arc]; i + 2 < 2 * arcStart[arc + 1]; i += 2) {
      sum += (xy[i] - xy[i + 2]) * (xy[i + 1] + xy[i + 3] - 2 * originY);
    }
    twice += references[r] < 0 ? -sum : sum;
  }
  return twice / 2;
}

function boxPaths(pathStart: Int32Array, references: Int32Array, arcBoxes: Float64Array): Float64Array {
  const boxes = emptyBoxes(pathStart.length - 1);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let r = pathStart[path]; r < pathStart[path + 1]; r++) {
      const at = 4 * arcOf(references[r]);
      widen(boxes, 4 * path, arcBoxes[at], arcBoxes[at + 1]);
      widen(boxes, 4 * path, arcBoxes[at + 2], arcBoxes[at + 3]);
    }
  }
  return boxes;
}

/** Joins pieces of an outline end to start. Where several could follow any will do, since tiles trace rings anew. */
function chainIntoRings(arcs: Arcs, pieces: OutlineArcs[]): OutlineArcs[][] {
  const startOf = (piece: OutlineArcs): number => entryOf(arcs, piece.references[0]);
  const endOf = (piece: OutlineArcs): number => entryOf(arcs, ~piece.references[piece.references.length - 1]);
  const rings = pieces.filter((piece) => startOf(piece) === endOf(piece)).map((piece) => [piece]);
  if (rings.length === pieces.length) return rings;

  const leaving = new Map<number, OutlineArcs[]>();
  for (const piece of pieces) {
    if (startOf(piece) === endOf(piece)) continue;
    if (!leaving.get(startOf(piece))?.push(piece)) leaving.set(startOf(piece), [piece]);
  }
  for (const [start, waiting] of leaving) {
    while (waiting.length > 0) {
      const ring: OutlineArcs[] = [];
      for (
        let piece = waiting.pop();
        piece;
        piece = endOf(piece) === start ? undefined : leaving.get(endOf(piece))?.pop()
      ) {
        ring.push(piece);
      }
      rings.push(ring);
    }
  }
  return rings;
}

function distinctArcs(references: Int32Array, count: number): Int32Array {
  const isUsed = new Uint8Array(count);
  for (const reference of references) isUsed[arcOf(reference)] = 1;
  const used = new IntList(count + 1);
  for (let arc = 0; arc < count; arc++) if (isUsed[arc]) used.push(arc);
  return used.view();
}
