import { TILE_PIXELS } from '../../source/mercator.ts';

/** Lengths at a latitude, in the unit that errors are measured in. */
export interface Scale {
  /** The length of a degree of longitude. */
  east(latitude: number): number;
  /** The length of a degree of latitude. */
  north(latitude: number): number;
  /** How far the latitude is from the equator, which is the integral of `north`. */
  northing(latitude: number): number;
}

const RADIANS = Math.PI / 180;
const cos = (degrees: number): number => Math.cos(degrees * RADIANS);
const sin = (degrees: number): number => Math.sin(degrees * RADIANS);

/** On the WGS 84 ellipsoid, by the usual series, which are good to a millionth. */
export const GROUND_METRES: Scale = {
  east: (latitude) => Math.abs(111_412.88 * cos(latitude) - 93.5 * cos(3 * latitude)),
  north: (latitude) => 111_132.95 - 559.85 * cos(2 * latitude) + 1.175 * cos(4 * latitude),
  northing: (latitude) => 111_132.95 * latitude - 16_038.5 * sin(2 * latitude) + 16.83 * sin(4 * latitude),
};

const MAP_EDGE_LATITUDE = Math.atan(Math.sinh(Math.PI)) / RADIANS;

/** On a Web Mercator map. Beyond its edge, a pixel covers as much ground as at the edge. */
export function pixelsAt(zoom: number): Scale {
  const perDegree = (TILE_PIXELS * 2 ** zoom) / 360;
  const onMap = (latitude: number): number => Math.max(-MAP_EDGE_LATITUDE, Math.min(MAP_EDGE_LATITUDE, latitude));
  const north = (latitude: number): number => perDegree / cos(onMap(latitude));
  return {
    east: (latitude) => north(latitude) * Math.abs(cos(latitude)),
    north,
    northing: (latitude) =>
      (perDegree * Math.atanh(sin(onMap(latitude)))) / RADIANS + north(latitude) * (latitude - onMap(latitude)),
  };
}
