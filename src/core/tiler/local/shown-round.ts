import { widenToBox } from '../../base/boxes.ts';
import type { Settings } from '../../base/options.ts';
import { hasZoom } from '../../base/zoom-set.ts';
import { recut, shownSourceOf } from '../../generalise/show/shown-source.ts';
import type { Precision } from '../../simplify/precision.ts';
import { arcOf } from '../../topology/arcs/arcs.ts';
import { WINDOW_STEPS } from '../../zoom/losses.ts';
import { Area, reachOf, Surroundings } from './surroundings.ts';

/** A region is made this much larger than is known to be needed, since a second try costs more. */
const SPARE_SHARE = 1 / 4;

/** The arcs on which some boxes depend, and where they are from. */
export interface Dependencies {
  surroundings: Surroundings;
  arcs: Set<number>;
}

/**
 * For a zoom that hides some features: cuts anew only those that meet a region. An arc within the region is then as in
 * the whole, since every path through its vertices is there, so the region grows until it holds all arcs that matter.
 * Features keep their numbers. Nothing if they come to weigh more than `mostWeight`.
 */
export function shownRound(
  whole: Surroundings,
  boxes: Float64Array,
  precision: Precision,
  settings: Settings,
  mostWeight: number,
): Dependencies | undefined {
  const margin = 2 * reachOf(precision) + WINDOW_STEPS / precision.stepsPerUnit;
  const boundsOf = (surroundings: Surroundings, arcs: Iterable<number>): Float64Array => {
    const { bounds } = new Area(surroundings.boxesAlong([...arcs].filter((arc) => surroundings.isShared(arc))), margin);
    widenToBox(bounds, 0, new Area(boxes, margin).bounds, 0);
    return bounds;
  };
  let needed = boundsOf(whole, whole.arcsFor(boxes, precision, mostWeight) ?? []);
  for (;;) {
    const region = needed.map((value, side) => value + SPARE_SHARE * (value - needed[side ^ 2]));
    const featureZooms = zoomsWithin(whole, region, precision.zoom, mostWeight);
    if (!featureZooms) return undefined;
    const surroundings = new Surroundings(
      recut(shownSourceOf({ ...whole.topology, featureZooms }, precision.zoom, settings)),
    );
    const arcs = surroundings.arcsFor(boxes, precision, mostWeight);
    if (!arcs) return undefined;
    needed = boundsOf(surroundings, arcs);
    widenToBox(needed, 0, region, 0);
    if (needed.every((value, side) => value === region[side])) return { surroundings, arcs };
  }
}

/** By feature: its zooms, or none unless it meets the region. */
function zoomsWithin(
  whole: Surroundings,
  region: Float64Array,
  zoom: number,
  mostWeight: number,
): Int32Array | undefined {
  const { index, shapes, featureZooms } = whole.topology;
  const { featureStart, pathStart, pathFeature, references } = shapes;
  const zooms = new Int32Array(featureZooms.length);
  let weight = 0;
  for (const path of index.paths.search(region[0], region[1], region[2], region[3])) {
    const feature = pathFeature[path];
    if (zooms[feature] !== 0 || !hasZoom(featureZooms[feature], zoom)) continue;
    zooms[feature] = featureZooms[feature];
    const own = references.subarray(pathStart[featureStart[feature]], pathStart[featureStart[feature + 1]]);
    // Most arcs are met twice.
    weight += whole.weightOf(own.map(arcOf)) / 2;
    if (weight > mostWeight) return undefined;
  }
  return zooms;
}
