import type { ExpressionSpecification } from 'maplibre-gl';
import type { Geometry, MapLayer } from './description.ts';

const TILE_PIXELS = 512;
/** Outlines of smaller polygons would hide their colours. */
const OUTLINED_PIXELS = 6;

export const IS_CLUSTER: ExpressionSpecification = ['has', 'point_count'];

export function isA(geometry: Geometry): ExpressionSpecification {
  return ['in', ['geometry-type'], ['literal', [geometry, `Multi${geometry}`]]];
}

export function growing(firstZoom: number, from: unknown, to: unknown, zooms = 3) {
  return ['interpolate', ['linear'], ['zoom'], firstZoom, from, firstZoom + zooms, to];
}

/** About the zoom at which a layer's features are large enough to be outlined, were they spread over its tileset. */
export function detailZoomOf({ count, tileset }: MapLayer): number {
  const [west, south, east, north] = tileset.extent;
  const stretch = 1 / Math.cos((Math.PI * (south + north)) / 360);
  const sidePixels = (TILE_PIXELS / 360) * Math.sqrt(((east - west) * (north - south) * stretch) / Math.max(1, count));
  return count < 100 ? -4 : Math.min(16, Math.round(10 * Math.log2(OUTLINED_PIXELS / sidePixels)) / 10);
}
