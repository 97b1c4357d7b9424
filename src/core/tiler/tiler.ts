import type { CheckedOptions, Settings } from '../base/options.ts';
import { simplifyZoom } from '../simplify/simplify-zoom.ts';
import type { Source } from '../source/source.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import type { Store, TileRun } from '../tile/tile-run.ts';
import { asMvt, runOf } from '../tile/tile-run.ts';
import { withDerivedLayers } from '../topology/derived/derived-layers.ts';
import { settleIndependence } from '../topology/independence.ts';
import { findNearMisses } from '../topology/snapping/near-misses.ts';
import { snapSource } from '../topology/snapping/snap.ts';
import { buildTopology, type Topology } from '../topology/topology.ts';
import { roundZoom } from '../zoom/round-zoom.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { type Census, censusOf } from './census.ts';
import { countCrowded } from './crowded.ts';
import { describeTileset } from './describe.ts';
import { generalise } from './generalise.ts';
import { withLastZoom } from './last-zoom.ts';
import type { TilesetInfo } from './tileset-info.ts';
import { type DrawnZooms, noteDrawn } from './undrawn.ts';

/** What is worked out once for a source, and all its tiles are made from. */
export interface Tiling {
  topology: Topology;
  settings: Settings;
  census: Census;
  info: TilesetInfo;
}

export interface Tiler extends Tiling {
  /** The tiles of a zoom that hold something, in PMTiles order. Their features are noted in `drawnZooms`. */
  runs(zoom: number, store?: Store, drawnZooms?: DrawnZooms): Generator<TileRun>;
}

/**
 * The whole pipeline, from a projected source to tiles. Threads, pieces and single tiles call the same stages. A caller
 * that has settled which `layers` are independent passes them on.
 */
export function createTiler(
  given: Source,
  options: CheckedOptions,
  layers = settleIndependence(given.layers, () => [given], options),
): Tiler {
  // Once.
  const source = { ...given, layers };
  const snapped = options.snap > 0 ? snapSource(source, options.snap) : undefined;
  const joined = buildTopology(snapped?.source ?? source);
  const census = censusOf(joined, options);
  const topology = withDerivedLayers(joined, options);
  const settings = withLastZoom(options, census, (tried) => countCrowded(topology, tried));
  const nearMisses = snapped ? undefined : findNearMisses(topology);
  const info = describeTileset(source, { layers: topology.layers, census, snapped, nearMisses }, settings);

  function* runs(zoom: number, store = asMvt, drawnZooms?: DrawnZooms): Generator<TileRun> {
    // For each zoom.
    const rounded = generalise(topology, zoom, settings, store, (shown) => {
      const simplified = simplifyZoom(shown, zoom, settings);
      return roundZoom(simplified);
    });

    // For each tile.
    const encoder = new MvtEncoder(topology, settings.extent);
    for (const tile of drawTiles(rounded, settings)) {
      if (drawnZooms) noteDrawn(drawnZooms, zoom, tile.drawing);
      const mvt = encoder.encode(tile.drawing);
      yield runOf(rounded, tile, store(mvt));
    }
  }
  return { topology, settings, census, info, runs };
}

/** The stages of one zoom alone, for callers that draw its tiles elsewhere or later. */
export function prepareZoom({ topology, settings }: Tiling, zoom: number, store = asMvt): RoundedZoom {
  return generalise(topology, zoom, settings, store, (shown) => roundZoom(simplifyZoom(shown, zoom, settings)));
}
