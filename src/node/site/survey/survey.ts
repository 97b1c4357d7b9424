import { latitudeToY, longitudeToX, WORLD, xToLongitude, yToLatitude } from '../../../core/source/mercator.ts';
import { narrowestRange } from '../../../core/source/narrow-bounds.ts';
import type { Bounds, LayerFacts, Place, TilesetFacts } from '../model/description.ts';
import { recordedLayers } from './recorded.ts';
import { type LayerSample, sampleZooms } from './sample.ts';
import { sampledFacts } from './sampled-facts.ts';
import type { Surveyed } from './tile-picker.ts';

export type { Surveyed };

const WORLD_BOUNDS: Bounds = [-180, -85, 180, 85];
/** A centre this near to a feature shows it on any screen. */
const NEAR_PIXELS = 100;

/**
 * Finds what a map must know of a tileset. Its metadata is believed as far as it goes, and the rest comes from a sample
 * of tiles. For most of our own builds no tile is read.
 */
export async function survey(tileset: Surveyed): Promise<TilesetFacts> {
  const { minZoom, maxZoom, format, metadata } = tileset;
  const { bounds, center: stated, description, attribution } = metadata as Stated;
  const [west, south, east, north] = bounds ?? WORLD_BOUNDS;
  const middle: Place = stated ? [stated[0], stated[1]] : [(west + east) / 2, (south + north) / 2];
  const recorded = recordedLayers(tileset);

  const isComplete = recorded.length > 0 && recorded.every((layer) => layer.isComplete);
  const fittingZoom = Math.log2(360 / Math.max(east - west, north - south));
  const needsPlace = (zoom: number): boolean => east - west > 180 || zoom > fittingZoom - 1;
  const zooms = isComplete
    ? [...new Set(recorded.flatMap(({ facts }) => (facts.role ? [] : facts.minZoom)))].filter(needsPlace)
    : Array.from({ length: maxZoom - minZoom + 1 }, (_, n) => minZoom + n);
  const expected = recorded.map(({ facts }) => facts);
  const samples = await sampleZooms(tileset, { zooms, bounds: bounds ?? WORLD_BOUNDS, center: middle, expected });

  const names = new Set([...expected.map(({ name }) => name), ...(isComplete ? [] : samples.map(({ name }) => name))]);
  const layers = [...names].map((name): LayerFacts => {
    const own = samples.filter((sample) => sample.name === name);
    const known = recorded.find(({ facts }) => facts.name === name);
    const facts = known?.facts ?? { name, minZoom: own[0].zoom, maxZoom, count: 0, properties: [] };
    return { ...(known?.isComplete ? facts : sampledFacts(facts, own)), onData: placeNear(middle, own[0]) };
  });
  return {
    minZoom,
    maxZoom,
    encoding: format,
    bounds: bounds && west < east && south < north ? bounds : undefined,
    extent: extentOf(bounds, samples),
    center: (!stated && layers.find((layer) => layer.onData)?.onData) || middle,
    // tippecanoe's is the path of its output, unless it was given another.
    description: /\.(mb|pm)tiles$/.test(description ?? '') ? undefined : description,
    attribution: attribution && withoutTags(attribution),
    layers: layers.map((layer) => withRole(layer, layers)),
  };
}

interface Stated {
  bounds?: Bounds;
  center?: number[];
  description?: string;
  attribution?: string;
}

/** Bounds cannot cross the antimeridian, so those of data that does go round the world. */
function extentOf(bounds: Bounds | undefined, samples: LayerSample[]): Bounds {
  const boxes = samples.flatMap((sample) => sample.boxes);
  if (boxes.length === 0 || (bounds && bounds[2] - bounds[0] <= 180)) return withinMap(bounds ?? WORLD_BOUNDS);
  const least = (side: number): number => boxes.reduce((all, box) => Math.min(all, box[side]), Infinity);
  const most = (side: number): number => boxes.reduce((all, box) => Math.max(all, box[side]), -Infinity);
  const spans = boxes.map(([left, , right]): [number, number] => [left, right]);
  const whole = bounds ? [longitudeToX(bounds[0]), longitudeToX(bounds[2])] : [least(0), most(2)];
  const [west, east] = narrowestRange(whole[0], whole[1], spans).map(xToLongitude);
  const [south, north] = bounds ? [bounds[1], bounds[3]] : [most(3), least(1)].map(yToLatitude);
  return withinMap([west, south, east, north]);
}

function withinMap([west, south, east, north]: Bounds): Bounds {
  const clamped = (latitude: number): number => Math.max(-85, Math.min(85, latitude));
  return [west, clamped(south), east, clamped(north)];
}

/** The centre itself if the sample has a feature near it, or else the nearest place on one. */
function placeNear(center: Place, sample?: LayerSample): Place | undefined {
  if (!sample?.places.length) return undefined;
  const [centerX, centerY] = [longitudeToX(center[0]), latitudeToY(center[1])];
  const distanceOf = ([x, y]: number[]): number => Math.hypot(x - centerX, y - centerY);
  const nearest = sample.places.reduce((best, place) => (distanceOf(place) < distanceOf(best) ? place : best));
  const isNear = distanceOf(nearest) < (NEAR_PIXELS * WORLD) / 512 / 2 ** sample.zoom;
  return isNear ? center : [xToLongitude(nearest[0]), yToLatitude(nearest[1])];
}

/** Where no role is recorded, the names and properties that `--borders`, `--labels` and `--cluster` give tell it. */
function withRole(layer: LayerFacts, layers: LayerFacts[]): LayerFacts {
  const has = (name: string): boolean => layer.properties.some((property) => property.name === name);
  const [, of, role] = /^(.+)-(borders|labels)$/s.exec(layer.name) ?? [];
  const isDerived =
    layers.some(({ name }) => name === of) &&
    (role === 'borders' ? has('outer') : has('area_m2') && layer.geometry === 'Point');
  if (!layer.role && isDerived) return { ...layer, role: role as LayerFacts['role'], of };
  return !layer.role && layer.geometry === 'Point' && has('point_count') ? { ...layer, isClustered: true } : layer;
}

/** MapLibre takes an attribution for HTML, and a tileset may come from anyone. */
function withoutTags(html: string): string {
  return html
    .replace(/<\/?[a-z][^<>]*>/gi, '')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}
