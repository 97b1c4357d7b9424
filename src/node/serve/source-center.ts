// The centre of a source that is tiled on demand. It has no tiles yet, so its geometry stands in for them.

import { hasZoom } from '../../core/base/zoom-set.ts';
import { precisionAt } from '../../core/simplify/precision.ts';
import { WORLD } from '../../core/source/mercator.ts';
import { POINT } from '../../core/source/source.ts';
import { pathsNearTile } from '../../core/tile/paths-near.ts';
import type { Tiling } from '../../core/tiler/tiling.ts';
import { arcOf } from '../../core/topology/arcs/arcs.ts';
import type { Topology } from '../../core/topology/topology.ts';
import { type Centering, type GivenCenter, givenCenter, ownCenter, placeOf } from '../archive/center/center.ts';
import {
  addMarks,
  evenlySpaced,
  type Place,
  type Sample,
  spacedIndexes,
  tilesAt,
  viewOf,
} from '../archive/center/view.ts';

const MOST_FEATURES = 1024;
const PLACES_PER_ARC = 16;

export function centerOfSource(tiling: Tiling, given?: GivenCenter): Centering {
  const { bounds, minZoom, maxZoom } = tiling.info;
  let view = viewOf(bounds, maxZoom, { marks: [], spans: [] });
  for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
    if (zoom < Math.min(maxZoom, view.fittingZoom)) continue;
    const sample = sampleOf(tiling, zoom);
    if (sample.marks.length === 0) continue;
    view = viewOf(bounds, zoom, sample);
    if (zoom >= view.fittingZoom) break;
  }
  const place = given ? placeOf(given) : view.middle;
  const coverage = { minZoom, maxZoom, hasTile: (zoom: number) => !!place && hasPathAt(tiling, place, zoom) };
  return given ? givenCenter(given, view.zoom, coverage) : ownCenter(view, coverage);
}

/** Tells whether a path is sure to be drawn at a zoom. */
function shownAt({ topology, settings }: Tiling, zoom: number): (path: number) => boolean {
  const { featureZooms, featureType, shapes } = topology;
  const { pathFeature, pathBoxes: boxes } = shapes;
  const { smallRing } = precisionAt(zoom, settings);
  return (path) => {
    const feature = pathFeature[path];
    if (!hasZoom(featureZooms[feature], zoom)) return false;
    const size = Math.max(boxes[4 * path + 2] - boxes[4 * path], boxes[4 * path + 3] - boxes[4 * path + 1]);
    return featureType[feature] === POINT || size >= smallRing;
  };
}

function hasPathAt(tiling: Tiling, place: Place, zoom: number): boolean {
  const [precision, isShown] = [precisionAt(zoom, tiling.settings), shownAt(tiling, zoom)];
  return tilesAt(place, zoom).some(([x, y]) => pathsNearTile(tiling.topology, precision, x, y, 0).some(isShown));
}

function sampleOf(tiling: Tiling, zoom: number): Sample {
  const { featureStart, pathFeature, pathBoxes } = tiling.topology.shapes;
  const isShown = shownAt(tiling, zoom);
  const features: number[] = [];
  for (let path = 0; path < pathFeature.length; path++) {
    if (features.at(-1) !== pathFeature[path] && isShown(path)) features.push(pathFeature[path]);
  }
  const sample: Sample = { marks: [], spans: [] };
  for (const feature of evenlySpaced(features, MOST_FEATURES)) {
    const first = featureStart[feature];
    const paths = Array.from({ length: featureStart[feature + 1] - first }, (_, n) => first + n).filter(isShown);
    for (const path of paths) {
      const [west, east] = [Math.max(0, pathBoxes[4 * path]), Math.min(WORLD, pathBoxes[4 * path + 2])];
      if (west <= east) sample.spans.push([west, east]);
    }
    const places = paths.flatMap((path) => placesOn(tiling.topology, path)).filter(isOnMap);
    // A polygon may cover the map with no vertex on it.
    addMarks(sample, places.length > 0 ? places : [middleOf(pathBoxes, paths[0])].filter(isOnMap), 1);
  }
  return sample;
}

function placesOn({ shapes, arcs }: Topology, path: number): Place[] {
  const references = shapes.references.subarray(shapes.pathStart[path], shapes.pathStart[path + 1]);
  if (references.length === 0) return [middleOf(shapes.pathBoxes, path)];
  return Array.from(references, arcOf).flatMap((arc) => {
    const first = arcs.arcStart[arc];
    const taken = spacedIndexes(arcs.arcStart[arc + 1] - first, PLACES_PER_ARC);
    return taken.map((n) => ({ x: arcs.xy[2 * (first + n)], y: arcs.xy[2 * (first + n) + 1] }));
  });
}

function middleOf(boxes: Float64Array, path: number): Place {
  const [west, top, east, bottom] = boxes.subarray(4 * path, 4 * path + 4);
  return { x: (west + east) / 2, y: (top + bottom) / 2 };
}

function isOnMap({ x, y }: Place): boolean {
  return Math.min(x, y) >= 0 && Math.max(x, y) <= WORLD;
}
