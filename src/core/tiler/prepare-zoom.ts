import type { Settings } from '../base/options.ts';
import type { Choice } from '../generalise/choose/choice.ts';
import { Chooser } from '../generalise/choose/chooser.ts';
import { waitsForNextZoom } from '../generalise/choose/grounds.ts';
import { derivedAt, hidesAny } from '../generalise/scheme.ts';
import { contributionOf } from '../generalise/show/contribution.ts';
import { recut, shownSourceOf } from '../generalise/show/shown-source.ts';
import { simplifyZoom } from '../simplify/simplify-zoom.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import { asMvt, type Store } from '../tile/tile-run.ts';
import { withDerivedFeatures } from '../topology/derived/derived-layers.ts';
import type { Topology } from '../topology/topology.ts';
import { roundZoom } from '../zoom/round-zoom.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { type CrowdedTile, crowdingOf, storeForTrial } from './crowded.ts';
import { Fitting } from './fitting.ts';
import type { Makings } from './tiling.ts';

/**
 * The stages of one zoom: choose what it shows, simplify and round. While a tile is then over `maxTileBytes` as it is
 * stored, more is given up and the zoom is made again. `thinnedPoints` are the next zoom's, if this one waits for that.
 */
export function prepareZoom(makings: Makings, zoom: number, store = asMvt, thinnedPoints?: Uint8Array): RoundedZoom {
  const { settings, scheme, grounds } = makings;
  const chooser = grounds && new Chooser(grounds, zoom, thinnedPoints);
  let rounded = makeZoom(makings, zoom, chooser?.choice());
  if (!chooser || settings.maxTileBytes === Infinity) return rounded;

  const fitting = new Fitting(chooser, scheme, settings);
  while (fitting.thin(crowdedTilesOf(makings, rounded, store))) rounded = makeZoom(makings, zoom, chooser.choice());
  return { ...rounded, isThinned: chooser.isThinned, thinnedPoints: chooser.thinnedPoints };
}

/** Gives a `prepareZoom` that first prepares the deeper zooms that one waits for, and keeps them until they are asked for. */
export function zoomPreparer(makings: Makings, store = asMvt): (zoom: number) => RoundedZoom {
  const ahead = new Map<number, RoundedZoom>();
  const thinnedByZoom = new Map<number, Uint8Array | undefined>();
  return function prepare(zoom): RoundedZoom {
    const waits = waitsForNextZoom(makings.grounds, zoom, makings.settings);
    if (waits && !thinnedByZoom.has(zoom + 1)) ahead.set(zoom + 1, prepare(zoom + 1));
    const rounded =
      ahead.get(zoom) ?? prepareZoom(makings, zoom, store, waits ? thinnedByZoom.get(zoom + 1) : undefined);
    ahead.delete(zoom);
    thinnedByZoom.set(zoom, rounded.thinnedPoints);
    return rounded;
  };
}

/** Those of the last zoom, before any is thinned. */
export function tryLastZoom(makings: Makings): CrowdedTile[] {
  const { settings } = makings;
  return crowdedTilesOf(
    makings,
    roundWhole(shownAt(makings, settings.maxZoom), settings.maxZoom, settings),
    storeForTrial,
  );
}

/** What a zoom shows, unless a limit on its tiles' bytes takes more away. */
export function shownAt(makings: Makings, zoom: number): Topology {
  return topologyAt(makings, zoom, makings.grounds && new Chooser(makings.grounds, zoom).choice());
}

export function roundWhole(shown: Topology, zoom: number, settings: Settings): RoundedZoom {
  return roundZoom(simplifyZoom(shown, zoom, settings));
}

function makeZoom(makings: Makings, zoom: number, choice: Choice | undefined): RoundedZoom {
  return roundWhole(topologyAt(makings, zoom, choice), zoom, makings.settings);
}

function topologyAt({ topology, settings, scheme }: Makings, zoom: number, choice: Choice | undefined): Topology {
  if (!choice && !hidesAny(scheme, zoom)) return topology;
  const { rules } = scheme;
  const regrouping = choice && { choice, rules, contributions: [contributionOf(topology, choice, rules)] };
  const shown = recut(shownSourceOf(topology, zoom, settings, regrouping));
  return withDerivedFeatures(shown, derivedAt(scheme, zoom), settings);
}

function crowdedTilesOf({ settings }: Makings, rounded: RoundedZoom, store: Store): CrowdedTile[] {
  const encoder = new MvtEncoder(rounded.topology);
  const crowded: CrowdedTile[] = [];
  for (const tile of drawTiles(rounded, settings)) {
    const mvt = encoder.encode(tile.drawing);
    const crowding = crowdingOf({ ...tile, zoom: rounded.precision.zoom }, mvt, () => store(mvt).length, settings);
    if (crowding) crowded.push(crowding);
  }
  return crowded;
}
