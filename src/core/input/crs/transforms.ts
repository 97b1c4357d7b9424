import type { Position } from 'geojson';
import { DovetileError } from '../../base/errors.ts';
import type { ReadOptions } from '../../source/formats/read-options.ts';
import type { Crs, Transform, TransformFor } from '../../source/geojson/transform.ts';
import { type Box, degreesOutside } from './area.ts';
import { namesWgs84 } from './codes.ts';
import type { Projection, ProjectionOrCause } from './projection.ts';

/** Systems are often used somewhat beyond their area. A wrong one, or swapped axes, misses by more. */
const AREA_MARGIN_DEGREES = 8;

/** Makes the function that picks each feature's transform: by `options.crs`, or else by what its file says. */
export function createTransforms(
  lookUp: ProjectionOrCause,
  options: ReadOptions,
  warn: (message: string) => void,
  onSystem?: (crs: Crs) => void,
): TransformFor {
  // Most files that name a system name this one, and must not wait for the code that converts the others.
  const projectionOrCause = (crs: Crs): Projection | string => (namesWgs84(crs) ? { doubts: [] } : lookUp(crs));
  const given = options.crs === undefined ? undefined : projectionOrCause(options.crs);
  if (typeof given === 'string') refuseOption(options.crs as string, given);
  const unnamed: Transform | undefined = options.swapAxes ? (y, x) => [x, y] : undefined;
  const transforms = new Map<Crs, Transform | undefined>();
  /** Of the feature that is being read. */
  let currentPlace: () => string;

  function create(crs: Crs): Transform | undefined {
    const projection = given ?? projectionOrCause(crs);
    if (typeof projection === 'string') refuseSystem(crs, projection, currentPlace());
    const { transform, doubts, doubtAt, findArea } = projection;
    const told = new Set<string>();
    const tellOnce = (doubt: string | undefined): void => {
      if (doubt === undefined || told.has(doubt)) return;
      told.add(doubt);
      warn(`${currentPlace()}: in the coordinate system ${titleOf(crs)}, ${doubt}`);
    };
    for (const doubt of doubts) tellOnce(doubt);
    if (!transform) return unnamed;
    onSystem?.(crs);
    const area = findArea?.();
    let hasStrayed = false;
    return (x, y) => {
      const position = options.swapAxes ? transform(y, x) : transform(x, y);
      if (area && !hasStrayed && !isNear(position, area)) {
        hasStrayed = true;
        const cause = `[${x}, ${y}] comes to [${position.map((value) => value.toFixed(1)).join(', ')}]`;
        warn(`${currentPlace()}: ${cause}, far outside the area of ${titleOf(crs)}; check --crs and --swap-axes`);
      }
      tellOnce(doubtAt?.(position));
      return position;
    };
  }

  return (own, place) => {
    const crs = options.crs ?? own;
    if (crs === undefined) return unnamed;
    currentPlace = place;
    if (!transforms.has(crs)) transforms.set(crs, create(crs));
    return transforms.get(crs);
  };
}

function isNear([longitude, latitude]: Position, area: Box[]): boolean {
  return area.some((box) => degreesOutside(box, longitude, latitude) <= AREA_MARGIN_DEGREES);
}

function refuseOption(crs: string, cause: string): never {
  const remedy = `give a code such as EPSG:2154, WKT or a PROJ string, or ${convertFirst('-s_srs CRS ')}`;
  throw new DovetileError(
    'BAD_OPTION',
    `--crs is ${titleOf(crs)}, which cannot be converted because ${cause}; ${remedy}`,
  );
}

function refuseSystem(crs: Crs, cause: string, place: string): never {
  const fault = `the coordinate system ${titleOf(crs)} cannot be converted because ${cause}`;
  const remedy = `${convertFirst('')}, or if that system is wrong, name the right one with --crs`;
  throw new DovetileError('BAD_COORDINATES', `${place}: ${fault}; ${remedy}`);
}

function convertFirst(flags: string): string {
  return `convert the file first, in the program that made it or with "ogr2ogr ${flags}-t_srs EPSG:4326 out.gpkg FILE"`;
}

/** The name within WKT or PROJJSON, or else the start of the text. */
function titleOf(crs: Crs): string {
  const title = typeof crs === 'string' ? (/^\s*\w+\s*\[\s*"([^"]*)"/.exec(crs)?.[1] ?? crs) : String(crs.name);
  return JSON.stringify(title.slice(0, 80));
}
