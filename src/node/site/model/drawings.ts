// The style layers that draw one layer of a tileset. Which there are never depends on a choice, only how they look.
import type { LayerChoices, Theme } from './choices.ts';
import { type Coloring, coloringOf, colorOf } from './coloring.ts';
import { type MapLayer, propertyOf } from './description.ts';
import { detailZoomOf, growing, IS_CLUSTER, isA } from './expressions.ts';
import { INK, inkOn, LAND, LAND_EDGE } from './palettes.ts';
import { countOf, labelOf } from './texts.ts';

/** From the bottom up. */
export const PARTS = ['fill', 'outline', 'casing', 'border', 'line', 'point', 'label', 'count'] as const;
export type Part = (typeof PARTS)[number];
export type Drawings = Partial<Record<Part, object>>;

/** What the other layers mean for how one is drawn. */
export interface Setting {
  /** The layer itself, or the one that it was derived from. */
  origin: MapLayer;
  originChoices: LayerChoices;
  theme: Theme;
  /** The first zoom at which a layer of borders draws its outlines. */
  bordersZoom?: number;
}

const CLUSTER_RADIUS = ['interpolate', ['linear'], ['log10', ['to-number', ['get', 'point_count']]], 0, 10, 4, 24];

export function drawingsOf(layer: MapLayer, choices: LayerChoices, setting: Setting): Drawings {
  if (layer.role === 'borders') return bordersOf(layer, setting);
  if (layer.role === 'labels') return { label: labelOf(layer, choices, setting.origin, setting.originChoices) };
  const coloring = coloringOf(layer, choices);
  const color = coloring.paint();
  // A layer may hold any kinds of geometry, whatever most of it is.
  return {
    fill: fillOf(color, choices, setting),
    outline: outlineOf(coloring, choices, setting),
    line: {
      type: 'line',
      filter: isA('LineString'),
      layout: { 'line-join': 'round' },
      paint: { 'line-color': color, 'line-width': growing(detailZoomOf(layer) - 1, 0.6, 2, 5) },
    },
    point: pointOf(layer, color),
    label: labelOf(layer, choices, setting.origin, setting.originChoices),
    ...(layer.isClustered && { count: countOf(coloring) }),
  };
}

export function idOf({ key }: MapLayer, part: Part): string {
  return `${key} ${part}`;
}

/** No fill may tint a choropleth, or its legend would be wrong. */
function fillOf(color: unknown, { colorBy }: LayerChoices, { theme }: Setting) {
  const plain = { none: [color, 0.2], marks: [LAND, 1], areas: [LAND, 0] }[theme];
  const [fill, opacity] = colorBy ? [color, 1] : plain;
  return {
    type: 'fill',
    filter: isA('Polygon'),
    // MapLibre's smoothing widens each polygon by a pixel, which would paint over small neighbours.
    paint: { 'fill-color': fill, 'fill-opacity': opacity, 'fill-antialias': false },
  };
}

function outlineOf(coloring: Coloring, { colorBy }: LayerChoices, setting: Setting) {
  const zoom = detailZoomOf(setting.origin);
  return {
    type: 'line',
    filter: isA('Polygon'),
    ...(setting.bordersZoom !== undefined && { maxzoom: setting.bordersZoom }),
    layout: { 'line-join': 'round' },
    paint: colorBy
      ? { 'line-color': coloring.paint(inkOn), 'line-width': 0.6, 'line-opacity': growing(zoom, 0, 0.3) }
      : { 'line-color': edgeColorOf(setting), 'line-width': growing(zoom - 1, 0.3, 1, 4) },
  };
}

function edgeColorOf({ origin, theme }: Setting): string {
  return { none: colorOf(origin), marks: LAND_EDGE, areas: INK }[theme];
}

/** Level 0 is the outer edge, and the last level lies between the features themselves. */
function bordersOf(layer: MapLayer, setting: Setting): Drawings {
  const finest = Math.max(1, propertyOf(layer, 'level')?.quantiles?.at(-1) ?? 1);
  const level = ['to-number', ['coalesce', ['get', 'level'], ['case', ['==', ['get', 'outer'], true], 0, 1]]];
  const byLevel = (outer: number, first: number, between: number, last: number) => {
    return ['case', ['==', level, 0], outer, ['>=', level, finest], last, ['==', level, 1], first, between];
  };
  const zoom = detailZoomOf(setting.origin) - 1;
  const layout = { 'line-join': 'round', 'line-cap': 'round' };
  return {
    // A dark line alone would be lost between dark colours.
    casing: {
      type: 'line',
      layout: { ...layout, ...(setting.theme !== 'areas' && { visibility: 'none' }) },
      paint: {
        'line-color': '#fff',
        'line-width': growing(zoom, byLevel(0, 2.6, 1.2, 0.6), byLevel(0, 4.4, 2.8, 1)),
        'line-opacity': growing(zoom, byLevel(0, 0.5, 0.5, 0.1), byLevel(0, 0.7, 0.6, 0.35)),
      },
    },
    border: {
      type: 'line',
      layout,
      paint: {
        'line-color': edgeColorOf(setting),
        'line-width': growing(zoom, byLevel(0.9, 1.2, 0.5, 0.3), byLevel(1.6, 2.2, 1.2, 0.5)),
        'line-opacity': growing(zoom, byLevel(0.7, 0.8, 0.5, 0.15), byLevel(0.8, 0.85, 0.8, 0.35)),
      },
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
