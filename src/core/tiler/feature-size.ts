import { spanOf } from '../base/boxes.ts';
import type { FigureRules } from '../base/figure-rules.ts';
import { MAX_ZOOM } from '../base/zoom-set.ts';
import { TILE_PIXELS, WORLD } from '../source/mercator.ts';
import { LINE, POINT, POLYGON } from '../source/source.ts';
import { arcCount, arcOf } from '../topology/arcs/arcs.ts';
import { ringArea } from '../topology/arcs/measures.ts';
import type { Topology } from '../topology/topology.ts';

/** Rounding may close up what is narrower than this, and no more. */
export const SURE_WIDTH_STEPS = 2;

/** The first zoom at which a length in lattice units is so many parts of a tile's side, or else `MAX_ZOOM + 1`. */
export function zoomToSpan(length: number, shareOfTile: number): number {
  let zoom = 0;
  for (let least = shareOfTile * WORLD; length < least && zoom <= MAX_ZOOM; least /= 2) zoom++;
  return zoom;
}

/** By arc: its length as a walk along the axes, which is exact. */
export function walkLengthsOf({ arcs }: Topology): Float64Array {
  const lengths = new Float64Array(arcCount(arcs));
  for (let arc = 0; arc < lengths.length; arc++) {
    lengths[arc] = walkLength(arcs.xy, arcs.arcStart[arc], arcs.arcStart[arc + 1] - 1);
  }
  return lengths;
}

/** The first zoom at which a feature is wide enough to be drawn, and is over its layer's least size. `rules` are by layer. */
export function sureZoomOf(
  topology: Topology,
  feature: number,
  walkLengths: Float64Array,
  rules: FigureRules[],
  extent: number,
): number {
  const { minSquarePixels, minLengthPixels } = rules[topology.featureLayer[feature]];
  const width = widthOf(topology, feature, walkLengths);
  const [size, leastPixels] =
    topology.featureType[feature] === POLYGON
      ? [Math.sqrt(topology.shapes.largestRingArea[feature]), Math.sqrt(minSquarePixels)]
      : [width, minLengthPixels];
  return Math.max(zoomToSpan(width, SURE_WIDTH_STEPS / extent), zoomToSpan(size, leastPixels / TILE_PIXELS));
}

/**
 * The size that decides whether a feature with some path is drawn: the span of its longest line, or a polygon's mean
 * width, which is twice its area over its perimeter. A point is drawn at any zoom.
 */
function widthOf({ arcs, shapes, featureType }: Topology, feature: number, walkLengths: Float64Array): number {
  if (featureType[feature] === POINT) return Infinity;
  const { featureStart, pathStart, pathBoxes, references } = shapes;
  const firstPath = featureStart[feature];
  const endPath = featureStart[feature + 1];
  if (featureType[feature] === LINE) {
    let span = 0;
    for (let path = firstPath; path < endPath; path++) span = Math.max(span, spanOf(pathBoxes, path));
    return span;
  }
  let area = 0;
  let perimeter = 0;
  for (let path = firstPath; path < endPath; path++) {
    area += ringArea(arcs, shapes, references, pathStart[path], pathStart[path + 1]);
  }
  for (let r = pathStart[firstPath]; r < pathStart[endPath]; r++) perimeter += walkLengths[arcOf(references[r])];
  return (2 * area) / perimeter;
}

function walkLength(xy: Float64Array, first: number, last: number): number {
  let length = 0;
  for (let i = 2 * first; i < 2 * last; i += 2) length += Math.abs(xy[i + 2] - xy[i]) + Math.abs(xy[i + 3] - xy[i + 1]);
  return length;
}
