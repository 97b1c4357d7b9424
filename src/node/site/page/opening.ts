// Keeps the visitor on data: where the map opens, and what it says at a zoom that shows nothing.
import { LngLatBounds, type Map as MapLibreMap } from 'maplibre-gl';
import type { MapLayer, MapTileset } from '../model/description.ts';
import { byId } from './dom.ts';

const PADDING_PIXELS = 30;
const ONE_POINT_DEGREES = 1e-5;
const ONE_POINT_ZOOM = 12;
const WORLDWIDE_DEGREES = 300;
const PEOPLED = { south: -58, north: 75 };
const DEEPEST_FIT_ZOOM = 18;
/** Beyond this, the tiles' own grid would move a feature out of the view that its bounds give. */
const MOST_OVERZOOM = 8;

/** As in the style sheet, where the panel then lies along the bottom. */
export function isNarrow(): boolean {
  return matchMedia('(max-width: 640px)').matches;
}

/** Shows all of the tilesets if their layers can be seen from that far, and otherwise a place on the first that can. */
export function fitTo(map: MapLibreMap, layers: MapLayer[], tilesets: MapTileset[]): void {
  const bounds = boundsOf(tilesets);
  const isOnePoint = bounds.getEast() - bounds.getWest() + bounds.getNorth() - bounds.getSouth() < ONE_POINT_DEGREES;
  const lastZoom = Math.max(...tilesets.map(({ maxZoom }) => maxZoom));
  const maxZoom = Math.min(isOnePoint ? ONE_POINT_ZOOM : DEEPEST_FIT_ZOOM, lastZoom + MOST_OVERZOOM);
  const fitted = map.cameraForBounds(bounds, { padding: paddingOf(map), maxZoom });
  const zoom = Math.max(0, fitted?.zoom ?? 0);
  const nearest = nearestTo(zoom, layers);
  if (!nearest || stepsTo(nearest, zoom) === 0) map.jumpTo({ center: bounds.getCenter(), ...fitted, zoom });
  else map.jumpTo({ center: nearest.onData ?? nearest.tileset.center, zoom: zoomFor(nearest, zoom), bearing: 0 });
}

/** "Zoom in" or "Zoom out", if the layer is not in the tiles of this zoom. */
export function adviceFor(layer: MapLayer, zoom: number): string | undefined {
  const steps = stepsTo(layer, zoom);
  return steps === 0 ? undefined : steps > 0 ? 'Zoom in' : 'Zoom out';
}

export function goToLayer(map: MapLibreMap, layer: MapLayer): void {
  const [zoom, center] = [zoomFor(layer, map.getZoom()), layer.onData ?? layer.tileset.center];
  // One step further shows what the visitor is looking at. Many steps might end on nothing.
  map.easeTo(Math.abs(zoom - map.getZoom()) <= 1 ? { zoom } : { zoom, center });
}

export function showZoomHint(map: MapLibreMap, shown: MapLayer[]): void {
  const nearest = nearestTo(map.getZoom(), shown);
  const advice = nearest && adviceFor(nearest, map.getZoom());
  const onclick = (): void => nearest && goToLayer(map, nearest);
  Object.assign(byId('zoom-hint'), {
    hidden: !advice,
    textContent: advice ? `${advice} to see the data` : '',
    onclick,
  });
}

function nearestTo(zoom: number, layers: MapLayer[]): MapLayer | undefined {
  const own = layers.some(({ role }) => !role) ? layers.filter(({ role }) => !role) : layers;
  return own.toSorted((a, b) => Math.abs(stepsTo(a, zoom)) - Math.abs(stepsTo(b, zoom)))[0];
}

function stepsTo(layer: MapLayer, zoom: number): number {
  return zoomFor(layer, Math.floor(zoom)) - Math.floor(zoom);
}

/** The tiles of the last zoom serve for all deeper ones. */
function zoomFor({ minZoom, maxZoom, tileset }: MapLayer, zoom: number): number {
  return Math.max(minZoom, maxZoom < tileset.maxZoom ? Math.min(maxZoom, zoom) : zoom);
}

/** Each tileset is taken in the copy of the world that is nearest to those before it. */
function boundsOf(tilesets: MapTileset[]): LngLatBounds {
  const bounds = new LngLatBounds();
  for (const [west, south, east, north] of tilesets.map(({ extent }) => extent)) {
    const shift = bounds.isEmpty() ? 0 : 360 * Math.round((bounds.getCenter().lng - (west + east) / 2) / 360);
    bounds.extend([west + shift, south, east + shift, north]);
  }
  if (bounds.getEast() - bounds.getWest() < WORLDWIDE_DEGREES) return bounds;
  // Mercator's poles would take half of the screen.
  const [south, north] = [Math.max(PEOPLED.south, bounds.getSouth()), Math.min(PEOPLED.north, bounds.getNorth())];
  return south < 0 && north > 0 ? new LngLatBounds([bounds.getWest(), south, bounds.getEast(), north]) : bounds;
}

function paddingOf(map: MapLibreMap) {
  const { clientWidth, clientHeight } = map.getContainer();
  const panel = byId('panel').getBoundingClientRect();
  const margin = isNarrow() ? PADDING_PIXELS / 3 : PADDING_PIXELS;
  const left = isNarrow() ? 0 : Math.min(panel.right, clientWidth / 2);
  const bottom = isNarrow() ? Math.min(clientHeight - panel.top, clientHeight / 2) : 0;
  return { top: margin, right: margin, left: margin + left, bottom: margin + bottom };
}
