import type { Settings } from '../base/options.ts';
import { simplifyZoom } from '../simplify/simplify-zoom.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import { topologyAt } from '../topology/reshape.ts';
import { firstDerivedOf, type Topology } from '../topology/topology.ts';
import { roundZoom } from '../zoom/round-zoom.ts';

/** What gzip adds to a small tile that it cannot shorten. */
const GZIP_FRAME_BYTES = 23;

/**
 * How many features the last zoom has in tiles over `maxTileBytes`, before any is thinned. Tiles are weighed as plain
 * MVT, so that the answer is the same however they will be stored.
 */
export function countCrowded(whole: Topology, settings: Settings): number {
  const { maxZoom, maxTileBytes, extent } = settings;
  const topology = topologyAt(maxZoom, whole);
  const encoder = new MvtEncoder(topology, extent);
  const isCrowded = new Uint8Array(topology.featureType.length);
  for (const { drawing } of drawTiles(roundZoom(simplifyZoom(topology, maxZoom, settings)), settings)) {
    if (encoder.encode(drawing).length + GZIP_FRAME_BYTES <= maxTileBytes) continue;
    for (const feature of drawing.features.view()) isCrowded[feature] = 1;
  }
  return isCrowded.subarray(0, firstDerivedOf(topology)).reduce((sum, one) => sum + one, 0);
}
