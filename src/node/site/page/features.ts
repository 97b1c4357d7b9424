import type { MapGeoJSONFeature, Map as MapLibreMap } from 'maplibre-gl';
import type { MapLayer } from '../model/description.ts';
import { idOf, type Part } from '../model/drawings.ts';

export interface Pixel {
  x: number;
  y: number;
}

export interface Hit {
  feature: MapGeoJSONFeature;
  layer: MapLayer;
}

/** How far the pointer may miss a line or a point. */
const REACH_PIXELS = 4;

/** The topmost first. Borders and labels only dress other features, and one that several tiles draw is given once. */
export function hitsAt(map: MapLibreMap, layers: MapLayer[], { x, y }: Pixel): Hit[] {
  const find = (parts: Part[], reach: number): Hit[] => {
    const byId = new Map(layers.flatMap((layer) => parts.map((part) => [idOf(layer, part), layer] as const)));
    const drawn = [...byId.keys()].filter((id) => map.getLayer(id));
    if (drawn.length === 0) return [];
    const box: [[number, number], [number, number]] = [
      [x - reach, y - reach],
      [x + reach, y + reach],
    ];
    const features = map.queryRenderedFeatures(reach > 0 ? box : [x, y], { layers: drawn });
    return features.map((feature) => ({ feature, layer: byId.get(feature.layer.id) as MapLayer }));
  };
  const isClear = ({ feature }: Hit): number => Number(Object(feature.layer.paint)['fill-opacity'] === 0);
  const hits = [...find(['point', 'line'], REACH_PIXELS), ...find(['fill'], 0).sort((a, b) => isClear(a) - isClear(b))];
  return [...new Map(hits.map((hit) => [signatureOf(hit), hit])).values()];
}

/** MapLibre gives NaN for a feature of a MapLibre Tile that has no id. */
export function idOfFeature({ id }: Pick<MapGeoJSONFeature, 'id'>): string | number | undefined {
  return Number.isNaN(id) ? undefined : id;
}

/** Equal for the parts of one feature, but also for features that have no id and the same properties. */
export function signatureOf({ layer, feature }: Hit): string {
  const values = Object.entries(feature.properties).map(([key, value]) => [key, `${value}`]);
  return JSON.stringify([layer.key, `${feature.id}`, values.sort()]);
}
