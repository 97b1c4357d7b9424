import type { ProjValues } from './methods.ts';
import type { System } from './system.ts';

/** Esri's names for the equidistant cylindrical projection, and EPSG's for its spherical form. */
const ALWAYS_SPHERICAL = /^Equidistant_Cylindrical$|Plate.Carree|Spherical/i;

/** Where a projection's definition leaves room for two readings: which is taken, how far off it may be, and what to do. */
export function doubtsAbout(
  { name = '', conversion, datum }: System,
  values: ProjValues,
  ignoredParameters: string[],
): string[] {
  const method = conversion && 'method' in conversion ? conversion.method : '';
  const doubts = ignoredParameters.map(
    (parameter) =>
      `the parameter "${parameter}" is not understood, so the map may be off by any distance; give a PROJ string for --crs`,
  );
  if (/belgium/i.test(method)) {
    doubts.push(
      'the grid is turned by 29 arc-seconds as EPSG says, but GDAL leaves that out, so a file that GDAL has projected is up to 800 m off; ' +
        'name --crs EPSG:31370 for true Lambert 72, or else convert the file back with ogr2ogr',
    );
  }
  if (/Equal Area \(Spherical\)/i.test(method) && datum.inverseFlattening > 0) {
    doubts.push(
      'the projection is taken on a sphere as EPSG says, but GDAL 3.6 takes the ellipsoid, so a file that it has projected ' +
        'is up to 30 km off; if it is, convert the file back with the same ogr2ogr',
    );
  }
  if ('r_a' in values && datum.inverseFlattening > 0) {
    doubts.push(
      '+R_A is taken to leave latitudes on their datum, but GDAL may shift them from the sphere, so the map may be ' +
        "up to 30 km off; give the system's code or WKT for --crs",
    );
  }
  if (values.proj === 'geos' && values.sweep !== 'x' && /GOES/.test(name)) {
    doubts.push(
      'the sweep axis is taken to be y, as GDAL does, but that of GOES is x, so the map may be up to 100 km off; ' +
        'if it is, give a PROJ string with +sweep=x for --crs',
    );
  }
  if (values.proj === 'eqc' && datum.inverseFlattening > 0 && !ALWAYS_SPHERICAL.test(method)) {
    const [taken, other] = 'R' in values ? ['a sphere', '+datum=WGS84'] : ['the ellipsoid', '+R=6378137'];
    const terms = ['lat_ts', 'lon_0', 'x_0', 'y_0'].map((key) =>
      Number(values[key]) ? ` +${key}=${values[key]}` : '',
    );
    doubts.push(
      `the projection is taken on ${taken}, but programs differ in that, so the map may be up to ${Number(values.lat_ts) ? 70 : 30} km off; ` +
        `if it is, give --crs "+proj=eqc${terms.join('')} ${other}"`,
    );
  }
  return doubts;
}
