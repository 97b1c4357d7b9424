// The style layers that draw one layer of a tileset. Which there are never depends on a choice, only how they look.
import type { ExpressionSpecification } from 'maplibre-gl';
import type { LayerChoices } from './choices.ts';
import { type Coloring, coloringOf, colorOf } from './coloring.ts';
import { type Geometry, type MapLayer, propertyOf } from './description.ts';
import { FONT } from './fonts.ts';
import { BACKGROUND, haloOn, INK, inkOn } from './palettes.ts';

/** From the bottom up. */
export const PARTS = ['fill', 'outline', 'border', 'line', 'point', 'label', 'count'] as const;
export type Part = (typeof PARTS)[number];
export type Drawings = Partial<Record<Part, object>>;

/** What the other layers mean for how one is drawn. */
export interface Setting {
  /** The layer itself, or the one that it was derived from. */
  origin: MapLayer;
  originChoices: LayerChoices;
  /** Whether some polygons are coloured by a property. No other fill may then tint them. */
  hasChoropleth: boolean;
  /** The first zoom at which a layer of borders draws its outlines. */
  bordersZoom?: number;
}

const TILE_PIXELS = 512;
/** Outlines of smaller polygons would hide their colours. */
const OUTLINED_PIXELS = 6;
const IS_CLUSTER: ExpressionSpecification = ['has', 'point_count'];
const CLUSTER_RADIUS = ['interpolate', ['linear'], ['log10', ['to-number', ['get', 'point_count']]], 0, 10, 4, 24];

export function drawingsOf(layer: MapLayer, choices: LayerChoices, setting: Setting): Drawings {
  if (layer.role === 'borders') return { border: borderOf(layer, setting) };
  if (layer.role === 'labels') return { label: labelOf(layer, choices, setting) };
  const coloring = coloringOf(layer, choices);
  const color = coloring.paint();
  // A layer may hold any kinds of geometry, whatever most of it is.
  return {
    fill: fillOf(color, choices, setting),
    outline: outlineOf(color, choices, setting),
    line: {
      type: 'line',
      filter: isA('LineString'),
      layout: { 'line-join': 'round' },
      paint: { 'line-color': color, 'line-width': growing(detailZoomOf(layer) - 1, 0.6, 2, 5) },
    },
    point: pointOf(layer, color),
    label: labelOf(layer, choices, setting),
    ...(layer.isClustered && { count: countOf(coloring) }),
  };
}

export function idOf({ key }: MapLayer, part: Part): string {
  return `${key} ${part}`;
}

function fillOf(color: unknown, { colorBy }: LayerChoices, { hasChoropleth }: Setting) {
  const opacity = colorBy ? 1 : hasChoropleth ? 0 : 0.2;
  return {
    type: 'fill',
    filter: isA('Polygon'),
    paint: { 'fill-color': color, 'fill-opacity': opacity, 'fill-antialias': colorBy !== undefined },
  };
}

function outlineOf(color: unknown, { colorBy }: LayerChoices, { origin, hasChoropleth, bordersZoom }: Setting) {
  const zoom = detailZoomOf(origin);
  return {
    type: 'line',
    filter: isA('Polygon'),
    ...(bordersZoom !== undefined && { maxzoom: bordersZoom }),
    layout: { 'line-join': 'round' },
    paint: colorBy
      ? { 'line-color': INK, 'line-width': 0.6, 'line-opacity': growing(zoom, 0, 0.3) }
      : { 'line-color': hasChoropleth ? INK : color, 'line-width': growing(zoom - 1, 0.3, 1, 4) },
  };
}

/** Level 0 is the outer edge, and the last level lies between the features themselves. */
function borderOf(layer: MapLayer, { origin, hasChoropleth }: Setting) {
  const finest = Math.max(1, propertyOf(layer, 'level')?.quantiles?.at(-1) ?? 1);
  const level = ['to-number', ['coalesce', ['get', 'level'], ['case', ['==', ['get', 'outer'], true], 0, 1]]];
  const byLevel = (outer: number, first: number, between: number, last: number) => {
    return ['case', ['==', level, 0], outer, ['>=', level, finest], last, ['==', level, 1], first, between];
  };
  const zoom = detailZoomOf(origin);
  return {
    type: 'line',
    layout: { 'line-join': 'round', 'line-cap': 'round' },
    paint: {
      'line-color': hasChoropleth ? INK : colorOf(origin),
      'line-width': growing(zoom - 1, byLevel(0.9, 1.1, 0.6, 0.3), byLevel(1.6, 2.4, 1.3, 0.6)),
      'line-opacity': growing(zoom - 1, byLevel(0.7, 0.7, 0.5, 0.15), byLevel(0.8, 0.8, 0.7, 0.35)),
    },
  };
}

function pointOf(layer: MapLayer, color: unknown) {
  const clustered = (ofCluster: unknown, ofPoint: number) => ['case', IS_CLUSTER, ofCluster, ofPoint];
  const zoom = detailZoomOf(layer) - 1;
  return {
    type: 'circle',
    filter: isA('Point'),
    paint: {
      'circle-color': color,
      'circle-radius': layer.isClustered ? clustered(CLUSTER_RADIUS, 4.5) : growing(zoom, 1.5, 5, 4),
      'circle-stroke-color': '#fff',
      'circle-stroke-width': layer.isClustered ? clustered(2, 1) : growing(zoom, 0, 1, 4),
    },
  };
}

function labelOf(layer: MapLayer, { labelBy }: LayerChoices, { origin, originChoices }: Setting) {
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
      'text-padding': layer.role ? 14 : 4,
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

function countOf(coloring: Coloring) {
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

function isA(geometry: Geometry): ExpressionSpecification {
  return ['in', ['geometry-type'], ['literal', [geometry, `Multi${geometry}`]]];
}

function growing(firstZoom: number, from: unknown, to: unknown, zooms = 3) {
  return ['interpolate', ['linear'], ['zoom'], firstZoom, from, firstZoom + zooms, to];
}

/** About the zoom at which a layer's features are large enough to be outlined, were they spread over its tileset. */
function detailZoomOf({ count, tileset }: MapLayer): number {
  const [west, south, east, north] = tileset.extent;
  const stretch = 1 / Math.cos((Math.PI * (south + north)) / 360);
  const sidePixels = (TILE_PIXELS / 360) * Math.sqrt(((east - west) * (north - south) * stretch) / Math.max(1, count));
  return count < 100 ? -4 : Math.min(16, Math.round(10 * Math.log2(OUTLINED_PIXELS / sidePixels)) / 10);
}
