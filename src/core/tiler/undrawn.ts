// Finds the features that are in no tile, from what was drawn. Those that the notices count already are left aside.

import { dissolvedZoomsOf } from '../base/figure-rules.ts';
import { lastZoomOf, MAX_ZOOM, NO_ZOOMS, zoomsIn } from '../base/zoom-set.ts';
import { extentAt } from '../simplify/precision.ts';
import { WORLD } from '../source/mercator.ts';
import { POINT } from '../source/source.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import { firstDerivedOf } from '../topology/topology.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { sureZoomOf, walkLengthsOf } from './feature-size.ts';
import type { Makings } from './tiling.ts';

/** By feature: bit z is set if a tile of zoom z holds it. Threads may share it. */
export type DrawnZooms = Int32Array;

export function noteDrawn(
  drawnZooms: DrawnZooms,
  { topology, precision }: RoundedZoom,
  { features }: TileDrawing,
): void {
  const bit = 1 << precision.zoom;
  const firstDerived = firstDerivedOf(topology);
  for (let n = 0; n < features.length; n++) {
    const feature = features.data[n];
    if (feature < firstDerived && (drawnZooms[feature] & bit) === 0) Atomics.or(drawnZooms, feature, bit);
  }
}

/** For a zoom that is to be drawn again. */
export function forgetZoom(drawnZooms: DrawnZooms, zoom: number): void {
  for (let feature = 0; feature < drawnZooms.length; feature++) drawnZooms[feature] &= ~(1 << zoom);
}

/** Too small for the tileset's last zoom, too small for a last zoom of its own, or given up to fit `maxTileBytes`. */
const CAUSES = ['tooSmall', 'tooSmallForOwnZooms', 'thinned'] as const;
type Cause = (typeof CAUSES)[number];

/** The features that are in no tile for one cause. */
export interface Undrawn {
  cause: Cause;
  features: number;
  /** The first zoom at which all are large enough to be drawn. It may be past the deepest there is. */
  zoomNeeded: number;
  /** The middle of their westernmost path, on the lattice. */
  x: number;
  y: number;
}

/** One entry for each cause that has any. */
export function findUndrawn({ topology, settings, scheme }: Makings, drawnZooms: DrawnZooms): Undrawn[] {
  const { featureZooms, featureLayer, featureType } = topology;
  const { featureStart, pathBoxes } = topology.shapes;
  const firstDerived = firstDerivedOf(topology);
  const dissolvedZooms = scheme.rules.map(dissolvedZoomsOf);
  const found = new Map<Cause, Undrawn>();
  let walkLengths: Float64Array | undefined;
  for (let feature = 0; feature < firstDerived; feature++) {
    const path = featureStart[feature];
    // Where it is dissolved, it is not meant to be drawn by itself.
    const dissolved = featureType[feature] === POINT ? NO_ZOOMS : dissolvedZooms[featureLayer[feature]];
    const dueZooms = featureZooms[feature] & zoomsIn(settings) & ~dissolved;
    if (dueZooms === NO_ZOOMS || drawnZooms[feature] & dueZooms || path === featureStart[feature + 1]) continue;
    walkLengths ??= walkLengthsOf(topology);
    const ownLastZoom = lastZoomOf(featureZooms[feature]);
    const lastZoom = Math.min(ownLastZoom, settings.maxZoom);
    const sureZoom = sureZoomOf(topology, feature, walkLengths, scheme.rules, extentAt(lastZoom, settings));
    const smallCause = ownLastZoom <= settings.maxZoom && ownLastZoom < MAX_ZOOM ? 'tooSmallForOwnZooms' : 'tooSmall';
    const cause = sureZoom <= lastZoom && settings.maxTileBytes !== Infinity ? 'thinned' : smallCause;
    const zoomNeeded = Math.max(sureZoom, lastZoom + 1);
    for (let at = 4 * path; at < 4 * featureStart[feature + 1]; at += 4) {
      const x = ((pathBoxes[at] + pathBoxes[at + 2]) / 2 + WORLD) % WORLD;
      const y = (pathBoxes[at + 1] + pathBoxes[at + 3]) / 2;
      addTo(found, { cause, features: at === 4 * path ? 1 : 0, zoomNeeded, x, y });
    }
  }
  return joinUndrawn([...found.values()]);
}

/** The result does not depend on the order of the parts, nor on how they were divided. */
export function joinUndrawn(parts: Undrawn[]): Undrawn[] {
  const sums = new Map<Cause, Undrawn>();
  for (const part of parts) addTo(sums, part);
  return CAUSES.flatMap((cause) => sums.get(cause) ?? []);
}

function addTo(sums: Map<Cause, Undrawn>, part: Undrawn): void {
  const sum = sums.get(part.cause);
  if (!sum) return void sums.set(part.cause, { ...part });
  sum.features += part.features;
  sum.zoomNeeded = Math.max(sum.zoomNeeded, part.zoomNeeded);
  if ((part.x - sum.x || part.y - sum.y) < 0) [sum.x, sum.y] = [part.x, part.y];
}
