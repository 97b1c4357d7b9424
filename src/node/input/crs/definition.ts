import type { Position } from 'geojson';

const RADIANS_PER_DEGREE = Math.PI / 180;

/** What is used here of a coordinate system that proj4 has parsed. Angles are in radians. */
export interface Definition {
  projName?: string;
  name?: string;
  /** "EPSG:2154", where the definition has its code. */
  title?: string;
  a?: number;
  to_meter?: number;
  axis?: string;
  lat0?: number;
  lat1?: number;
  lat_ts?: number;
  alpha?: number;
  k0?: number;
  azimuth_of_initial_line?: number;
  scale_factor_on_initial_line?: number;
  nadgrids?: string;
  datumCode?: string;
  datum_params?: unknown;
  GEOGCS?: { name?: string; title?: string };
}

/** By the name of a projection in WKT: what proj4 2.23 would get wrong of it, with no error, or not know. */
const MENDS: [name: RegExp, mend: (definition: Definition) => Definition][] = [
  [/^Stereographic_North_Pole$/, ({ lat1 }) => ({ projName: 'stere', lat0: Math.PI / 2, lat_ts: lat1 })],
  [/^Mercator(_2SP| \(variant B\))?$/, ({ lat1 }) => ({ projName: 'merc', lat0: 0, lat_ts: lat1 })],
  [/^Behrmann$|Cylindrical.Equal.Area$/, ({ lat1 }) => ({ projName: 'cea', lat0: 0, lat_ts: lat1 ?? 0 })],
  [/South.Orientated/, () => ({ projName: 'tmerc', axis: 'wsu' })],
  [
    /^Hotine Oblique Mercator/,
    (old) => ({ alpha: old.alpha ?? old.azimuth_of_initial_line, k0: old.k0 ?? old.scale_factor_on_initial_line }),
  ],
];

export function mended(definition: Definition): Definition {
  const mend = MENDS.find(([name]) => name.test(definition.projName ?? ''))?.[1];
  return { ...definition, ...mend?.(definition) };
}

/** Takes a position as it is stored to what proj4 expects: east and north, and degrees. Nothing if it is that. */
export function orientationOf(definition: Definition): ((x: number, y: number) => Position) | undefined {
  const { projName = '', axis, to_meter: unit, a = 1 } = definition;
  if (axis === 'wsu') return (x, y) => [-x, -y];
  // Czechia and Slovakia lie south-west of the origin, so positive values are a southing and a westing.
  if (/^krovak/i.test(projName)) return (x, y) => (x > 0 && y > 0 ? [-y, -x] : [x, y]);
  if (projName !== 'longlat' || !unit || unit === 1) return undefined;
  // Old French systems count in grads. The unit is given in radians, or by WKT 1 as its length on the equator.
  const degrees = (unit < 1 ? unit : unit / a) / RADIANS_PER_DEGREE;
  return Math.abs(degrees - 1) < 1e-6 ? undefined : (x, y) => [x * degrees, y * degrees];
}
