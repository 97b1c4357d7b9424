import { arcCount } from './arcs/arcs.ts';
import { edgeLengthQuantile } from './arcs/measures.ts';
import type { Topology } from './arcs/topology.ts';
import { spanOf } from './geometry/run-boxes.ts';
import { WORLD } from './project/mercator.ts';
import { POINT } from './project/source.ts';
import { TILE_PIXELS } from './simplify/precision.ts';
import { tileCounter } from './tile-count.ts';

/** Its last zoom holds borders to 8 cm, which is finer than most surveys. */
const DEEPEST_PICK = 16;
/** Points say nothing of their precision. At this zoom they are placed to a metre. */
const DEEPEST_PICK_FOR_POINTS = 12;
const MOST_TILES = 1_000_000;

/**
 * Picks the first zoom at which the data's fine detail is two pixels long. Being the last, that zoom is drawn to a
 * sixteenth of a pixel, so a further one would show nothing new.
 */
export function pickLastZoom(topology: Topology): number {
  const { pathBoxes, pathFeature } = topology.shapes;
  const span = spanOf(pathBoxes, 0, pathFeature.length);
  const zoomFor = (detail: number): number => Math.ceil(Math.log2((2 * WORLD) / TILE_PIXELS / detail));

  // A few long edges, such as a box, still deserve to be seen across several tiles.
  let zoom =
    arcCount(topology.arcs) > 0
      ? zoomFor(Math.min(edgeLengthQuantile(topology.arcs, 1 / 4), span / (2 * TILE_PIXELS)))
      : 0;
  const points = pathFeature.filter((feature) => topology.featureType[feature] === POINT).length;
  if (points > 0) zoom = Math.max(zoom, Math.min(DEEPEST_PICK_FOR_POINTS, zoomFor(span / Math.sqrt(points) / 32)));

  const tilesAt = tileCounter(topology);
  zoom = Math.max(0, Math.min(zoom, DEEPEST_PICK));
  while (tilesAt(zoom) > MOST_TILES) zoom--;
  // Every feature is shown, however late it asks to be.
  return topology.featureZooms.reduce(
    (last, featureZoom, i) => (i % 2 === 0 ? Math.max(last, featureZoom) : last),
    zoom,
  );
}
