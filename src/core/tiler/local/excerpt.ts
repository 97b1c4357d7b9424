import { FloatList } from '../../base/lists.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { ForeignObstacles } from '../../simplify/simplify-zoom.ts';
import { measureArcs } from '../../topology/arcs/measures.ts';
import type { Shapes } from '../../topology/arcs/shapes.ts';
import { firstDerivedOf, type Topology, withIndex } from '../../topology/topology.ts';
import { ExcerptArcs } from './excerpt-arcs.ts';
import { pathsIn } from './excerpt-paths.ts';
import { Area, reachOf, type Surroundings } from './surroundings.ts';

const NONE = new Float64Array(0);

/**
 * A small topology that a zoom's stages draw just as they would the whole one, within a window. It has the arcs on which
 * that depends. Paths go round the window elsewhere by single edges, which are on no sheet and so are in nobody's way.
 */
export interface Excerpt {
  /** Its attributes are not its own. */
  topology: Topology;
  /** By feature: its number in the whole. */
  features: Int32Array;
  foreign: ForeignObstacles;
}

/** `window` is on the lattice, and `near` are the arcs that `arcsFor` gives for it. */
export function excerptOf(
  surroundings: Surroundings,
  window: Float64Array,
  near: Set<number>,
  precision: Precision,
): Excerpt {
  const whole = surroundings.topology;
  const shared = [...near].filter((arc) => surroundings.isShared(arc));
  const boxes = new FloatList();
  boxes.append(window);
  boxes.append(surroundings.boxesAlong(shared));
  const area = new Area(boxes.view(), reachOf(precision));

  const arcs = new ExcerptArcs(whole, near);
  const [minX, minY, maxX, maxY] = window.map((value, side) => value + ((side < 2 ? -1 : 1) * reachOf(precision)) / 2);
  const { features, paths, ...shapes } = pathsIn(whole, area, { minX, minY, maxX, maxY }, arcs);
  const sheetArcs = arcs.finish();
  const byFeature = (values: Int32Array): Int32Array => features.map((feature) => values[feature]);
  const firstDerived = firstDerivedOf(whole);
  const places = new Map(Array.from(features, (feature, n) => [feature, n]));
  const topology = withIndex({
    ...whole,
    featureLayer: byFeature(whole.featureLayer),
    featureType: byFeature(whole.featureType),
    featureZooms: byFeature(whole.featureZooms),
    origins: features
      .filter((feature) => feature >= firstDerived)
      .map((feature) => places.get(whole.origins[feature - firstDerived]) ?? -1),
    arcs: { ...sheetArcs, sheetPolygon: sheetArcs.sheetPolygon.map((polygon) => places.get(polygon) ?? -1) },
    shapes: { ...shapes, ...measuresOf(whole.shapes, features, paths), ...measureArcs(sheetArcs) },
  });
  return { topology, features, foreign: { vertices: otherVerticesIn(surroundings, area, near), pointCells: NONE } };
}

/** Features and paths keep the sizes that they have in the whole. */
function measuresOf(whole: Shapes, features: Int32Array, paths: Int32Array) {
  const pick = (values: ArrayLike<number>, items: Int32Array, each = 1): Float64Array =>
    new Float64Array(each * items.length).map((_, i) => values[each * items[Math.floor(i / each)] + (i % each)]);
  return {
    featureSpan: pick(whole.featureSpan, features),
    largestRingArea: pick(whole.largestRingArea, features),
    ringsAreApart: new Uint8Array(pick(whole.ringsAreApart, features)),
    pathBoxes: pick(whole.pathBoxes, paths, 4),
    pathSpan: pick(whole.pathSpan, paths),
  };
}

/** Those of the shared sheet that are in the area, and on none of the chosen arcs. */
function otherVerticesIn(surroundings: Surroundings, area: Area, chosen: Set<number>): Float64Array {
  const { xy } = surroundings.topology.arcs;
  const vertices = new FloatList();
  for (const arc of surroundings.arcsIn(area)) {
    if (chosen.has(arc) || !surroundings.isShared(arc)) continue;
    surroundings.someStretch(arc, (boxes, at, first, last) => {
      if (area.meets(boxes, at)) vertices.append(xy.subarray(2 * first, 2 * last + 2));
      return false;
    });
  }
  return vertices.view();
}
