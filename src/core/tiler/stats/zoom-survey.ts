// A zoom's features, with the properties that its tiles give them. Each feature ends at one zoom, so the features that
// end at all zooms together are the tileset's, once each.

import { dissolvedZoomsOf } from '../../base/figure-rules.ts';
import { IntList } from '../../base/lists.ts';
import { ALL_ZOOMS, hasZoom, lastZoomOf, NO_ZOOMS, zoomsIn } from '../../base/zoom-set.ts';
import { viewsOf } from '../../generalise/scheme.ts';
import { clusterCountsOf } from '../../generalise/show/merged-attributes.ts';
import { recomputedIn } from '../../source/features/recomputed.ts';
import { type Features, firstDerivedOf } from '../../topology/topology.ts';
import type { Makings } from '../tiling.ts';
import { addLayerSummaries, type LayerSummary, layerSummariser } from './layer-summary.ts';

export type Rules = Pick<Makings, 'scheme' | 'settings'>;

/** The lists are by layer. Those of a source's pieces add up to its own. */
export interface ZoomSurvey {
  zoom: number;
  /** The features whose last zoom this is. */
  ending: LayerSummary[];
  /** The others, in the layers where a deeper zoom may give them other values. */
  passing: LayerSummary[];
}

/** Other zooms show the same features as the last of their view. */
export function needsSurvey({ scheme, settings }: Rules, zoom: number, isThinned = false): boolean {
  return isThinned || viewsOf(scheme, settings).some((view) => view.at(-1) === zoom);
}

/** `isDrawn` tells the features that have something to draw. */
export function surveyZoom(
  features: Features,
  isDrawn: (feature: number) => boolean,
  zoom: number,
  { scheme, settings }: Rules,
): ZoomSurvey {
  const { featureLayer, featureZooms, origins } = features;
  const firstDerived = firstDerivedOf(features);
  const layerZooms = [...scheme.rules.map(() => ALL_ZOOMS), ...scheme.derived.map(({ zooms }) => zooms)];
  const changes = scheme.layers.map((_, layer) => mayChange({ scheme, settings }, layer));
  const [ending, passing] = [scheme.layers.map(() => new IntList()), scheme.layers.map(() => new IntList())];
  const built = zoomsIn(settings);
  for (let feature = 0; feature < featureLayer.length; feature++) {
    const layer = featureLayer[feature];
    const zooms = featureZooms[feature < firstDerived ? feature : origins[feature - firstDerived]] & layerZooms[layer];
    const isEnding = lastZoomOf(zooms & built) === zoom;
    if (!hasZoom(zooms, zoom) || !(isEnding || changes[layer]) || !isDrawn(feature)) continue;
    (isEnding ? ending : passing)[layer].push(feature);
  }
  const summarise = layerSummariser(features);
  return {
    zoom,
    ending: ending.map((list) => summarise(list.view())),
    passing: passing.map((list, layer) => summarise(list.view(), clusterPropertiesOf({ scheme, settings }, layer))),
  };
}

export function addSurveys(a: ZoomSurvey, b: ZoomSurvey): ZoomSurvey {
  const add = (key: 'ending' | 'passing') => a[key].map((summary, layer) => addLayerSummaries(summary, b[key][layer]));
  return { zoom: a.zoom, ending: add('ending'), passing: add('passing') };
}

/** Borders and labels are made anew for each view, and merged features get new properties. */
function mayChange({ scheme, settings }: Rules, layer: number): boolean {
  const rules = scheme.rules[layer];
  if (!rules || settings.maxTileBytes !== Infinity) return true;
  return dissolvedZoomsOf(rules) !== NO_ZOOMS || rules.clusterPixels + rules.minSquarePixels > 0;
}

/** Where clusters are a layer's only merged features, no other property has a value that its last zoom lacks. */
function clusterPropertiesOf({ scheme, settings }: Rules, layer: number): string[] | undefined {
  const rules = scheme.rules[layer];
  if (!rules?.clusterPixels || settings.maxTileBytes !== Infinity) return undefined;
  if (dissolvedZoomsOf(rules) !== NO_ZOOMS || rules.minSquarePixels > 0) return undefined;
  return [
    ...rules.aggregates.map(({ property }) => property),
    ...recomputedIn(settings, scheme.layers[layer].name).map(({ name }) => name),
    ...clusterCountsOf(2, { id: 0, expansionZoom: 0 }).map(([name]) => name),
  ];
}

export function hasPathsIn(featureStart: Int32Array): (feature: number) => boolean {
  return (feature) => featureStart[feature + 1] > featureStart[feature];
}
