import type { Position } from 'geojson';
import { DovetileError } from '../../../core/base/errors.ts';
import { refuse } from '../../../core/base/options.ts';
import type { ReadOptions } from '../../../core/source/formats/read-options.ts';
import type { Crs, Transform, TransformFor } from '../../../core/source/geojson/transform.ts';
import { type Projection, projectionOf } from './projection.ts';

/** Systems are often used somewhat beyond their area. A wrong one, or swapped axes, misses by more. */
const AREA_MARGIN_DEGREES = 8;

/** Makes the function that picks each feature's transform: by `options.crs`, or else by what its file says. */
export function createTransforms(
  options: ReadOptions,
  warn: (message: string) => void,
  onSystem?: (crs: Crs) => void,
): TransformFor {
  const given = options.crs === undefined ? undefined : projectionOf(options.crs);
  if (options.crs !== undefined && !given) {
    refuse('--crs', options.crs, 'a code that is known, such as EPSG:2154, or a PROJ string or WKT with no grid file');
  }
  const unnamed: Transform | undefined = options.swapAxes ? (y, x) => [x, y] : undefined;
  const transforms = new Map<Crs, Transform | undefined>();
  /** Of the feature that is being read. */
  let currentPlace: () => string;

  function create(crs: Crs): Transform | undefined {
    const { transform, extent, lacksDatumShift } = given ?? projectionOf(crs) ?? refuseUnknown(crs, currentPlace());
    if (lacksDatumShift) {
      const remedy = 'give it with +towgs84 in a PROJ string for --crs';
      warn(
        `${currentPlace()}: the datum shift of ${titleOf(crs)} is not known, so the map may be some hundred metres off; ${remedy}`,
      );
    }
    if (!transform) return unnamed;
    onSystem?.(crs);
    let isWatching = extent !== undefined;
    return (x, y) => {
      const position = options.swapAxes ? transform(y, x) : transform(x, y);
      if (isWatching && extent && !isNear(position, extent)) {
        isWatching = false;
        const cause = `[${x}, ${y}] comes to [${position.map((value) => value.toFixed(1)).join(', ')}]`;
        warn(`${currentPlace()}: ${cause}, far outside the area of ${titleOf(crs)}; check --crs and --swap-axes`);
      }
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

function isNear([longitude, latitude]: Position, extent: NonNullable<Projection['extent']>): boolean {
  return extent.some(({ slat, nlat, llon, rlon }) => {
    const width = rlon >= llon ? rlon - llon : rlon - llon + 360;
    const east = (longitude - llon + AREA_MARGIN_DEGREES + 720) % 360;
    const isWithinLatitudes = latitude >= slat - AREA_MARGIN_DEGREES && latitude <= nlat + AREA_MARGIN_DEGREES;
    return isWithinLatitudes && east <= width + 2 * AREA_MARGIN_DEGREES;
  });
}

function refuseUnknown(crs: Crs, place: string): never {
  const cause = `the coordinate system ${titleOf(crs)} is not one that Dovetile can convert`;
  throw new DovetileError('BAD_COORDINATES', `${place}: ${cause}; name it with --crs, as in --crs EPSG:2154`);
}

/** The name within WKT or PROJJSON, or else the start of the text. */
function titleOf(crs: Crs): string {
  const title = typeof crs === 'string' ? (/^\s*\w+\s*\[\s*"([^"]*)"/.exec(crs)?.[1] ?? crs) : String(crs.name);
  return JSON.stringify(title.slice(0, 80));
}
