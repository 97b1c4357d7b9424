import type { Geometry, Position } from 'geojson';
import { checkPositionCount } from './simple-features.ts';

const RADIANS_PER_DEGREE = Math.PI / 180;
/** A chord of this length in Mercator leaves its great circle by 2.4 m at latitude 45. */
const STEP_RADIANS = 0.1 * RADIANS_PER_DEGREE;

type Vector = [number, number, number];

/** A copy of a geometry in degrees whose edges follow great circles, by a vertex at each tenth of a degree. */
export function alongGreatCircles(geometry: Geometry): Geometry {
  let added = 0;
  const follow = (path: Position[]): Position[] =>
    path.flatMap((position, i) => {
      const between = i === 0 ? [] : positionsBetween(path[i - 1], position);
      added += between.length;
      checkPositionCount(added);
      return [...between, position];
    });
  const followAll = (list: unknown[]): unknown[] =>
    typeof (list[0] as Position)?.[0] === 'number' ? follow(list as Position[]) : (list as unknown[][]).map(followAll);
  const copy = (given: Geometry): Geometry => {
    if (given.type === 'GeometryCollection') return { ...given, geometries: given.geometries.map(copy) };
    return given.type.endsWith('Point') ? given : ({ ...given, coordinates: followAll(given.coordinates) } as Geometry);
  };
  return copy(geometry);
}

/** The same from either end, so that two polygons still share the edge. */
function positionsBetween(start: Position, end: Position): Position[] {
  if ((start[0] - end[0] || start[1] - end[1]) > 0) return positionsBetween(end, start).reverse();
  const [a, b] = [start, end].map(toVector);
  const [apart, together] = [-1, 1].map((sign) => Math.hypot(...a.map((value, axis) => value + sign * b[axis])));
  // Every great circle through a place passes its antipode.
  if (together < 1e-9) return [];
  const angle = 2 * Math.atan2(apart, together);
  const steps = Math.ceil(angle / STEP_RADIANS);
  return Array.from({ length: steps - 1 }, (_, i) => {
    const [ofStart, ofEnd] = [steps - i - 1, i + 1].map((share) => Math.sin((angle * share) / steps));
    const [x, y, z] = a.map((value, axis) => ofStart * value + ofEnd * b[axis]);
    return [Math.atan2(y, x) / RADIANS_PER_DEGREE, Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE];
  });
}

function toVector(position: Position): Vector {
  const [longitude, latitude] = position.map((degrees) => degrees * RADIANS_PER_DEGREE);
  return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
}
