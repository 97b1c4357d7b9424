import { setUpProj4 } from './proj4.ts';
import { RADIANS_PER_DEGREE, type System, Unconvertible } from './system.ts';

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

export function systemFromProjString(given: string): System {
  const projString = withDecimalDegrees(given).replace(/\+pm=greenwich/i, '');
  const { proj = '', datum, nadgrids = '@null', towgs84, axis = '', units, to_meter } = projValuesOf(projString);
  if (/^(identity|geocent|)$/.test(proj)) throw new Unconvertible('it is neither geographic nor projected');
  if (nadgrids !== '@null') throw new Unconvertible(`it needs the grid file ${nadgrids}`);
  const { a, b, from_greenwich = 0, to_meter: unit, projName } = setUpProj4(projString);
  const isGeographic = projName === 'longlat';
  if (!isGeographic && units && units !== 'm' && !unit && !to_meter) {
    throw new Unconvertible(`the unit "${units}" is not known`);
  }
  return {
    datum: {
      // `+nadgrids=@null` says that latitudes stay as they are.
      name: projString.includes('@null') ? undefined : datum,
      semiMajorMetres: a,
      inverseFlattening: a === b ? 0 : a / (a - b),
      primeMeridianDegrees: from_greenwich / RADIANS_PER_DEGREE,
      toWgs84: projString.includes('@null') ? undefined : towgs84?.split(',').map(Number),
    },
    conversion: isGeographic ? undefined : { projString },
    unit: isGeographic ? (unit && unit < 1 ? unit : RADIANS_PER_DEGREE) : (unit ?? 1),
    axes: [...axis.slice(0, 2)].map((letter) => DIRECTIONS[letter]),
  };
}
