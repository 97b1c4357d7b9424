import type { LayerChoices } from './choices.ts';
import { type Coloring, coloringOf } from './coloring.ts';
import { type MapLayer, propertyOf } from './description.ts';
import { detailZoomOf, growing, IS_CLUSTER } from './expressions.ts';
import { FONT } from './fonts.ts';
import { BACKGROUND, haloOn, inkOn } from './palettes.ts';

/** `origin` is the layer that a label lies on. */
export function labelOf(layer: MapLayer, { labelBy }: LayerChoices, origin: MapLayer, originChoices: LayerChoices) {
  const { colorBy, colorAs, isShown } = originChoices;
  const isOnColor = isShown && origin.geometry === 'Polygon' && propertyOf(layer, colorBy?.name);
  const ground = (change: (color: string) => string) =>
    isOnColor ? coloringOf(origin, originChoices).paint(change) : change(BACKGROUND);
  const isBeside = layer.geometry === 'Point' && !layer.role;
  // The largest figure gets its label first, or else the largest polygon.
  const rank = colorAs === 'classes' && propertyOf(layer, colorBy?.name) ? colorBy?.name : 'area_m2';
  return {
    type: 'symbol',
    filter: layer.isClustered ? ['!', IS_CLUSTER] : true,
    layout: {
      ...(labelBy.length === 0 && { visibility: 'none' }),
      ...(layer.geometry === 'LineString' && { 'symbol-placement': 'line' }),
      ...(isBeside && { 'text-anchor': 'top', 'text-offset': [0, 0.6] }),
      'text-field': ['to-string', ['coalesce', ...labelBy.map((name) => ['get', name]), '']],
      'text-font': [FONT],
      'text-size': layer.role ? 13 : 12,
      'text-max-width': 7,
      'text-padding': layer.role ? growing(detailZoomOf(origin) - 0.5, 5, 24, 1) : 4,
      'symbol-sort-key': ['-', ['to-number', ['get', rank], 0]],
    },
    paint: {
      'text-color': ground(inkOn),
      'text-halo-color': ground(haloOn),
      'text-halo-width': 1.3,
      'text-halo-blur': 0.4,
    },
  };
}

export function countOf(coloring: Coloring) {
  return {
    type: 'symbol',
    filter: IS_CLUSTER,
    layout: {
      'text-field': ['to-string', ['coalesce', ['get', 'point_count_abbreviated'], ['get', 'point_count']]],
      'text-font': [FONT],
      'text-size': 12,
      'text-allow-overlap': true,
    },
    paint: { 'text-color': coloring.paint(inkOn) },
  };
}
