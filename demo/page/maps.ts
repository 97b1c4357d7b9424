import { Map as MapLibreMap, setWorkerUrl } from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { type Bounds, LAST_ZOOM, type Side, type TileAddress } from '../model.ts';
import { tilesWithin } from '../projection.ts';
import type { Camera } from './address.ts';
import { addGlow } from './glow.ts';
import { EMPTY_STYLE } from './map-style.ts';

export type Maps = Record<Side, MapLibreMap>;

/** The last zoom's tiles are good for three more. */
export const DEEPEST_ZOOM = LAST_ZOOM + 3;

setWorkerUrl(workerUrl);

/** Two flat maps, one over the other. The lower takes the visitor's gestures, and the upper follows it. */
export async function createMaps(camera: Camera): Promise<Maps> {
  const common = {
    ...camera,
    style: EMPTY_STYLE,
    minZoom: 0,
    maxZoom: DEEPEST_ZOOM,
    maxPitch: 0,
    renderWorldCopies: false,
    attributionControl: false as const,
  };
  const baseline = new MapLibreMap({ ...common, container: 'map-baseline', dragRotate: false });
  const dovetile = new MapLibreMap({ ...common, container: 'map-dovetile', interactive: false });
  baseline.touchZoomRotate.disableRotation();
  baseline.keyboard.disableRotation();
  baseline.getCanvas().setAttribute('aria-label', 'Map. Arrow keys pan; plus and minus zoom.');
  const follow = () => dovetile.jumpTo(cameraOf(baseline));
  baseline.on('move', follow);
  dovetile.on('resize', follow);
  for (const map of [baseline, dovetile]) addGlow(map);
  await Promise.all([baseline.once('style.load'), dovetile.once('style.load')]);
  return { baseline, dovetile };
}

export function cameraOf(map: MapLibreMap): Camera {
  return { center: map.getCenter().toArray(), zoom: map.getZoom() };
}

/** The zoom of the tiles that a map shows. */
export function tileZoomOf(map: MapLibreMap): number {
  return Math.max(0, Math.min(LAST_ZOOM, Math.floor(map.getZoom())));
}

export function tilesInView(map: MapLibreMap): TileAddress[] {
  return tilesWithin(map.getBounds().toArray().flat() as Bounds, tileZoomOf(map));
}
