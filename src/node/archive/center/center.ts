import { latitudeToY, longitudeToX, WORLD, xToLongitude, yToLatitude } from '../../../core/source/mercator.ts';
import type { Place, View } from './view.ts';

export type Center = [longitude: number, latitude: number, zoom: number];
export type GivenCenter = readonly [longitude: number, latitude: number, zoom?: number];

export interface Centering {
  center: Center;
  warnings: string[];
}

/** The zooms of a tileset, and which of them have a tile at the place in question. */
interface Coverage {
  minZoom: number;
  maxZoom: number;
  hasTile(zoom: number): boolean;
}

export function placeOf([longitude, latitude]: GivenCenter): Place {
  return { x: longitudeToX(longitude), y: latitudeToY(latitude) };
}

/** The view's middle if zooming in on it still finds a tile, and otherwise its place on the data. */
export function ownCenter({ zoom, middle, onData }: View, { maxZoom, hasTile }: Coverage): Centering {
  const { x, y } = middle && (zoom === maxZoom || hasTile(maxZoom)) ? middle : onData;
  const round = (degrees: number): number => Math.round(degrees * 1e7) / 1e7 + 0;
  return { center: [round(xToLongitude(x % WORLD)), round(yToLatitude(y)), zoom], warnings: [] };
}

/** The user's centre. With no zoom of its own, it takes the first from `viewZoom` on that has a tile there. */
export function givenCenter(given: GivenCenter, viewZoom: number, { minZoom, maxZoom, hasTile }: Coverage): Centering {
  const [longitude, latitude, asked] = given;
  const deeper = Array.from({ length: maxZoom - viewZoom + 1 }, (_, n) => viewZoom + n);
  const zoom = Math.max(minZoom, Math.min(maxZoom, asked ?? deeper.find(hasTile) ?? viewZoom));
  const warnings: string[] = [];
  if (asked !== undefined && asked !== zoom) {
    warnings.push(`--center has zoom ${asked}, but the tiles have zooms ${minZoom} to ${maxZoom}, so it gets ${zoom}`);
  }
  if (!hasTile(zoom)) {
    const problem = `--center is at longitude ${longitude}, latitude ${latitude}, where zoom ${zoom} has no tile`;
    warnings.push(`${problem}; check that the longitude comes first, or leave it out`);
  }
  return { center: [longitude, latitude, zoom], warnings };
}
