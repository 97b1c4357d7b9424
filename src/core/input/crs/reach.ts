import type { Box } from './area.ts';
import type { ProjValues } from './methods.ts';

/** Some countries use one zone for all of their width, and for their islands. */
const ZONE_REACH_DEGREES = 20;
/** From a cone's standard parallels, or from a projection's centre. */
const REACH_DEGREES = 25;
/** Enough for a map of all Russia. */
const CONE_HALF_WIDTH_DEGREES = 90;

/**
 * Where a projection is of use, judged by its parameters alone, for a system that has no area on record. Nothing if it
 * may serve for a hemisphere or the world.
 */
export function reachOf(values: ProjValues, primeMeridianDegrees: number): Box | undefined {
  const { proj, zone, lon_0 = 0, lonc = lon_0, lat_0 = 0, lat_1 = lat_0, lat_2 = lat_1 } = values;
  const meridian = primeMeridianDegrees + (proj === 'utm' ? 6 * Number(zone) - 183 : Number(lonc));
  const around = (degrees: number, south: number, north: number): Box => [
    meridian - degrees,
    south,
    meridian + degrees,
    north,
  ];
  const parallels = [Number(lat_1), Number(lat_2)];
  const [south, north] = [Math.min(...parallels) - REACH_DEGREES, Math.max(...parallels) + REACH_DEGREES];
  if (/^(utm|e?tmerc|cass|poly)$/.test(String(proj))) return around(ZONE_REACH_DEGREES, -90, 90);
  if (/^(lcc|aea|eqdc)$/.test(String(proj))) return around(CONE_HALF_WIDTH_DEGREES, south, north);
  if (/^(s?omerc|sterea|nzmg|labrd|col_urban)$/.test(String(proj)) && Math.abs(Number(lat_0)) < 80) {
    return around(REACH_DEGREES, south, north);
  }
  return undefined;
}
