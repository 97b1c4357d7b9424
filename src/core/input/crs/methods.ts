// Turns a projection, as EPSG, GDAL or Esri name it and its parameters, into the values of a PROJ string.
import {
  authalicRadiusMetres,
  type NamedConversion,
  plainName,
  RADIANS_PER_DEGREE,
  type System,
  Unconvertible,
} from './system.ts';

/** By PROJ's names, in degrees and metres. */
export type Values = Record<string, number>;
export type ProjValues = Record<string, number | string | undefined>;

/** PROJ's name for a parameter, and the plain names that it has elsewhere. */
const PARAMETERS: [key: string, names: RegExp][] = [
  ['x_0', /^falseeasting|^eastingat/],
  ['y_0', /^falsenorthing|^northingat/],
  ['lon_0', /^centralmeridian|^longitudeof.*(origin|center|centre)$|^straightverticallongitude/],
  ['lat_0', /^centralparallel|^latitudeof.*(origin|center|centre)$/],
  ['lat_1', /^standardparallel1?$|^latitudeof(1st)?standardparallel|^latitudeof(1stpoint|point1|truescale)/],
  ['lat_2', /^standardparallel2|^latitudeof(2ndstandardparallel|2ndpoint|point2)/],
  ['lon_1', /^longitudeof(1stpoint|point1)/],
  ['lon_2', /^longitudeof(2ndpoint|point2)/],
  ['k_0', /^scalefactor|^ellipsoidscalingfactor/],
  ['alpha', /^azimuth|^colatitudeofconeaxis/],
  ['gamma', /^rectifiedgridangle|^anglefromrectified|^xyplanerotation/],
  ['h', /height$/],
];
const LENGTHS = /^(x_0|y_0|h)$/;
/** Krovak's cone and its corrections are built into proj4, and its axes are told from the positions. */
const KROVAK_CONSTANTS = /pseudostandardparallel1?$|^[xy]scale$|^c\d+$|evaluationpoint$/;

/** Belgium's grid of 1972 is turned by this angle about the cone's apex. */
const BELGIAN_TURN_DEGREES = 29.2985 / 3600;

type Method = (values: Values, system: System) => ProjValues;

/** A method with no more to it than its name in PROJ. */
const named =
  (proj: string, fixed: ProjValues = {}): Method =>
  (values) => ({ ...values, proj, ...fixed });

const withTrueScale =
  (proj: string): Method =>
  ({ lat_1, lat_0, ...values }) => ({ ...values, proj, lat_ts: lat_1 ?? lat_0 ?? 0 });

const onSphere =
  (method: Method): Method =>
  (values, system) => ({ ...method(values, system), R: system.datum.semiMajorMetres });

const onAuthalicSphere =
  (method: Method): Method =>
  (values, system) => ({ ...method(values, system), R: authalicRadiusMetres(system.datum) });

/** Esri's is on a sphere, and only its names for the parameters tell it from EPSG's. */
const orthographic: Method = (values, system) => {
  const isEsri = (system.conversion as NamedConversion).parameters.some(({ name }) => name === 'Longitude_Of_Center');
  return (isEsri ? onSphere(named('ortho')) : named('ortho'))(values, system);
};

const mercator: Method = (values, system) => {
  // Older programs tell Web Mercator from Mercator on the ellipsoid only by its name.
  const isWeb = /pseudo.?mercator|web.?mercator|google|popular.visuali/i.test(system.name ?? '');
  return (isWeb ? onSphere(withTrueScale('merc')) : withTrueScale('merc'))(values, system);
};

const conic =
  (proj: string): Method =>
  ({ lat_0, lat_1 = lat_0, lat_2 = lat_1, ...values }) => ({ ...values, proj, lat_0: lat_0 ?? lat_1, lat_1, lat_2 });

const belgianConic: Method = (values, system) => {
  const coneConstant = Math.sin(((values.lat_1 + values.lat_2) / 2) * RADIANS_PER_DEGREE);
  return conic('lcc')({ ...values, lon_0: values.lon_0 + BELGIAN_TURN_DEGREES / coneConstant }, system);
};

const polarStereographic: Method = ({ lat_0, lat_1 = lat_0, ...values }) => ({
  ...values,
  proj: 'stere',
  lat_0: lat_1 < 0 ? -90 : 90,
  lat_ts: Math.abs(Math.abs(lat_1) - 90) < 1e-8 ? undefined : lat_1,
});

const equirectangular: Method = ({ lat_1 = 0, ...values }) => ({ ...values, proj: 'eqc', lat_ts: lat_1 });

const obliqueMercator =
  (fixed: ProjValues): Method =>
  ({ lon_0, ...values }) => ({ ...values, proj: 'omerc', lonc: lon_0, ...fixed });

/** Its false origin is a westing, and perhaps a southing. */
const turned =
  (method: Method, axis: 'wnu' | 'wsu'): Method =>
  ({ x_0 = 0, y_0 = 0, ...values }, system) => ({
    ...method({ ...values, x_0: -x_0, y_0: axis === 'wsu' ? -y_0 : y_0 }, system),
    axis,
  });

/** By the whole of a method's plain name. */
const METHODS: [names: string, method: Method][] = [
  ['(extended|fast)?transversemercator(complex|3d)?|gausskruger', named('tmerc')],
  ['transversemercatorsouthorientated', turned(named('tmerc'), 'wsu')],
  ['gaussschreibertransversemercator', named('gstmerc')],
  ['mercator([12]sp|variant[ab])?', mercator],
  ['popularvisualisationpseudomercator|mercator(auxiliarysphere|(1sp)?spherical)', onSphere(withTrueScale('merc'))],
  ['lambert(conformalconic|conicconformal)([12]sp(michigan|variantb)?)?', conic('lcc')],
  ['lamberttangentialconformalconicprojection', conic('lcc')],
  ['lambert(conformalconic|conicconformal)2spbelgium', belgianConic],
  ['lambertconicconformalwestorientated', turned(conic('lcc'), 'wnu')],
  ['albers((conic)?equalarea)?', conic('aea')],
  ['equidistantconic', conic('eqdc')],
  ['polarstereographic(variant[ab])?|stereographic(north|south)pole', polarStereographic],
  ['stereographic', named('stere')],
  ['(oblique|double)stereographic(alternative)?', named('sterea')],
  ['hotineobliquemercator(varianta|azimuthnaturalorigin)?', obliqueMercator({ no_uoff: '' })],
  ['rectifiedskeworthomorphicnaturalorigin', obliqueMercator({ no_uoff: '' })],
  ['hotineobliquemercator(variantb|azimuthcenter|twopointnaturalorigin)|obliquemercator', obliqueMercator({})],
  ['rectifiedskeworthomorphiccenter|swissobliquecylindrical', obliqueMercator({})],
  ['labordeobliquemercator', named('labrd')],
  ['krovak(northorientated)?', named('krovak')],
  ['krovakmodified(northorientated)?', named('mod_krovak')],
  ['newzealandmapgrid', named('nzmg')],
  ['cassini(soldner)?', named('cass')],
  ['hyperboliccassinisoldner', named('cass', { hyperbolic: '' })],
  ['(american)?polyconic', named('poly')],
  ['colombiaurban|igacplanocartesiano', named('col_urban')],
  ['lambertazimuthalequalarea', named('laea')],
  ['lambertazimuthalequalareaspherical', onAuthalicSphere(named('laea'))],
  ['(modified)?azimuthalequidistant', named('aeqd')],
  ['guamprojection', named('aeqd', { guam: '' })],
  ['(lambert)?cylindricalequalarea', withTrueScale('cea')],
  ['lambertcylindricalequalareaspherical', onAuthalicSphere(withTrueScale('cea'))],
  ['behrmann', named('cea', { lat_ts: 30 })],
  ['equidistantcylindrical(spherical)?|equirectangular|platecarree', onSphere(equirectangular)],
  ['equidistantcylindricalellipsoidal', equirectangular],
  ['orthographic', orthographic],
  ['orthographicspherical', onSphere(named('ortho'))],
  ['local(orthographic)?', named('ortho')],
  ['geostationarysatellite(view)?(sweepy)?', named('geos')],
  ['geostationarysatellitesweepx', named('geos', { sweep: 'x' })],
  ['gnomonic', named('gnom')],
  ['bonne(wernerlat190)?', ({ lat_0, lat_1 = lat_0, ...values }) => ({ ...values, proj: 'bonne', lat_1 })],
  ['sinusoidal', named('sinu')],
  ['mollweide', named('moll')],
  ['robinson', named('robin')],
  ['equalearth', named('eqearth')],
  ['eckertvi', named('eck6')],
  ['millercylindrical', onAuthalicSphere(named('mill'))],
  ['vandergrinteni?', onAuthalicSphere(named('vandg'))],
  ['quadrilateralizedsphericalcube', named('qsc')],
];

/** `ignored` names the parameters that are not understood, and might matter. */
export function projValuesFor(conversion: NamedConversion, system: System): { values: ProjValues; ignored: string[] } {
  const methodName = plainName(conversion.method);
  const method = METHODS.find(([names]) => new RegExp(`^(${names})$`).test(methodName))?.[1];
  if (!method) throw new Unconvertible(`the projection "${conversion.method}" is not supported`);
  const values: Values = {};
  const ignored: string[] = [];
  for (const { name, value, unit } of conversion.parameters) {
    const plain = plainName(name);
    const key = PARAMETERS.find(([, names]) => names.test(plain))?.[0];
    if (!Number.isFinite(value)) throw new Unconvertible(`its parameter "${name}" is not a number`);
    if (!key) {
      if (value !== 0 && !KROVAK_CONSTANTS.test(plain)) ignored.push(name);
    } else if (LENGTHS.test(key)) values[key] = value * (unit ?? system.unit);
    else if (key === 'k_0') values[key] = value * (unit ?? 1);
    else values[key] = value * degreesPerUnit(unit ?? conversion.angleUnitRadians);
  }
  return { values: method(values, system), ignored };
}

/** Files write the degree with as few as seven digits, so one that is near it is taken as exact. */
export function degreesPerUnit(unitRadians: number): number {
  const degrees = unitRadians / RADIANS_PER_DEGREE;
  return Math.abs(degrees - 1) < 1e-5 ? 1 : degrees;
}
