import type { CheckedOptions, Settings } from '../base/options.ts';
import { groundsOf } from '../generalise/choose/grounds.ts';
import { withGroupsAndLabels } from '../generalise/groups-and-labels.ts';
import { wholeInventory } from '../generalise/inventory/join-inventory.ts';
import { takeInventory } from '../generalise/inventory/take-inventory.ts';
import type { LayerCensus } from '../generalise/layer-census.ts';
import { needsInventory, rulesOfLayers, schemeOf } from '../generalise/scheme.ts';
import type { Source } from '../source/source.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import type { Store, TileRun } from '../tile/tile-run.ts';
import { asMvt, runOf } from '../tile/tile-run.ts';
import { withDerivedFeatures } from '../topology/derived/derived-layers.ts';
import { settleIndependence } from '../topology/independence.ts';
import { findNearMisses } from '../topology/snapping/near-misses.ts';
import { snapSource } from '../topology/snapping/snap.ts';
import { buildTopology, type Topology } from '../topology/topology.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { censusOf } from './census.ts';
import { countCrowded } from './crowded.ts';
import { describeTileset } from './describe.ts';
import { withLastZoom } from './last-zoom.ts';
import { tryLastZoom, zoomPreparer } from './prepare-zoom.ts';
import type { Makings, Tiling } from './tiling.ts';
import { type DrawnZooms, noteDrawn } from './undrawn.ts';

export interface Tiler extends Tiling {
  /** The topology before borders and labels were added. */
  joined: Topology;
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
  const rules = rulesOfLayers(layers, options);
  const joined = withGroupsAndLabels(buildTopology(snapped?.source ?? source), rules);
  const census = censusOf(joined, options);
  const makingsFor = makingsOf(joined, census.layers, options);
  const settings = withLastZoom(options, census, (tried) => countCrowded(tryLastZoom(makingsFor(tried)), layers));
  const makings = makingsFor(settings);
  const nearMisses = snapped ? undefined : findNearMisses(joined);
  const info = describeTileset(source, { scheme: makings.scheme, census, snapped, nearMisses }, settings);

  const preparers = new WeakMap<Store, (zoom: number) => RoundedZoom>();
  function* runs(zoom: number, store = asMvt, drawnZooms?: DrawnZooms): Generator<TileRun> {
    // For each zoom.
    const prepare = preparers.get(store) ?? zoomPreparer(makings, store);
    preparers.set(store, prepare);
    const rounded = prepare(zoom);

    // For each tile.
    const encoder = new MvtEncoder(rounded.topology);
    for (const tile of drawTiles(rounded, settings)) {
      if (drawnZooms) noteDrawn(drawnZooms, rounded, tile.drawing);
      const mvt = encoder.encode(tile.drawing);
      yield runOf(rounded, tile, store(mvt));
    }
  }
  return { ...makings, joined, census, info, runs };
}

/** What follows from a joined topology for all zooms, given settings with a last zoom. */
export function makingsOf(
  joined: Topology,
  censuses: LayerCensus[],
  options: CheckedOptions,
): (settings: Settings) => Makings {
  const scheme = schemeOf(joined.layers, censuses, options);
  const topology = withDerivedFeatures({ ...joined, layers: scheme.layers }, scheme.derived, options);
  const inventory = needsInventory(options) ? wholeInventory(takeInventory(joined, scheme.rules, options)) : undefined;
  return (settings) => ({ topology, settings, scheme, grounds: inventory && groundsOf(inventory, scheme, settings) });
}
