import type { Geodesy } from './geodesy.ts';
import { setUpProj4 } from './proj4.ts';
import { authalicRadiusMetres, type Datum, RADIANS_PER_DEGREE, type System, Unconvertible } from './system.ts';

const DIRECTIONS: Record<string, string> = { e: 'east', w: 'west', n: 'north', s: 'south' };
const SEXAGESIMAL =
  /(\+(?:l(?:at|on)\w+|pm|alpha|gamma)=)(-?)([\d.]+)(?:d(?:([\d.]+)'?(?:([\d.]+)"?)?)?)?([nsew]?)(?!\S)/gi;

/** The values in "+proj=utm +zone=33 +south". A flag's is empty. */
export function projValuesOf(text: string): Record<string, string | undefined> {
  const pairs = [...text.matchAll(/\+([a-z]\w*)(?:\s*=\s*(\S+?)(?=\s|\+[a-z]|$))?/gi)];
  return Object.fromEntries(pairs.map(([, key, value = '']) => [key.toLowerCase(), value]));
}

/** PROJ takes angles such as 2d20'14.025"E, and proj4 does not. */
function withDecimalDegrees(text: string): string {
  return text.replace(SEXAGESIMAL, (_, key, sign, degrees, minutes = 0, seconds = 0, side) => {
    const value = Number(degrees) + minutes / 60 + seconds / 3600;
    return `${key}${sign === '-' || /[ws]/i.test(side) ? -value : value}`;
  });
}

export function systemFromProjString(geodesy: Geodesy, given: string): System {
  const projString = withDecimalDegrees(given).replace(/\+pm=greenwich/i, '');
  const values = projValuesOf(projString);
  const { proj = '', nadgrids, towgs84, axis = '', units, f } = values;
  if (/^(identity|geocent|)$/.test(proj)) throw new Unconvertible('it is neither geographic nor projected');
  if (nadgrids && nadgrids !== '@null') throw new Unconvertible(`it needs the grid file ${nadgrids}`);
  const { a, b, from_greenwich = 0, to_meter: unit, projName } = setUpProj4(geodesy, projString);
  const isGeographic = projName === 'longlat';
  if (!isGeographic && units && !/^m(et|$)/.test(units) && !unit)
    throw new Unconvertible(`the unit "${units}" is not known`);
  const datum: Datum = {
    // `+nadgrids=@null` says that latitudes stay as they are.
    name: nadgrids ? undefined : values.datum,
    toWgs84: nadgrids ? undefined : towgs84?.split(',').map(Number),
    semiMajorMetres: a,
    inverseFlattening: Number(f) ? 1 / Number(f) : a === b ? 0 : a / (a - b),
    primeMeridianDegrees: from_greenwich / RADIANS_PER_DEGREE,
  };
  return {
    datum,
    conversion: isGeographic ? undefined : { projString: `${projString} ${figureOf(values, datum)}` },
    unit: isGeographic ? (unit && unit < 1 ? unit : RADIANS_PER_DEGREE) : (unit ?? 1),
    axes: [...axis.slice(0, 2)].map((letter) => DIRECTIONS[letter]),
  };
}

/** Says again, in terms that proj4 heeds, what `+R_A` and `+f` say of the Earth's figure. */
function figureOf({ r_a, f }: Record<string, string | undefined>, datum: Datum): string {
  const { semiMajorMetres } = datum;
  if (r_a !== undefined) return `+R=${authalicRadiusMetres(datum)}`;
  if (f === undefined) return '';
  return `+a=${semiMajorMetres} +b=${semiMajorMetres * (1 - Number(f))}`;
}
