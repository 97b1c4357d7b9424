import { DovetileError } from '../../base/errors.ts';
import { refuse } from '../../base/option-kinds.ts';

/** x and y in a plane, in any one unit. Further numbers, such as a height or a time, are carried along. */
export type Point = readonly number[];

/** The methods multiply up to four lengths, which must not overflow. */
const LARGEST_COORDINATE = 1e50;

export function checkPoint(point: Point, index: number): void {
  const isCoordinate = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= LARGEST_COORDINATE;
  if (isCoordinate(point?.[0]) && isCoordinate(point[1])) return;
  const shown = Array.isArray(point) ? `[${point.slice(0, 2).map(String).join(', ')}]` : 'not an array';
  const expected = `[x, y], two numbers within ±${LARGEST_COORDINATE}`;
  throw new DovetileError('BAD_COORDINATES', `point ${index} of the polyline is ${shown}; it must be ${expected}`);
}

export function flatten(points: readonly Point[]): Float64Array {
  if (!Array.isArray(points)) {
    throw new DovetileError('BAD_COORDINATES', 'the polyline is not an array; it must be an array of [x, y] points');
  }
  const xy = new Float64Array(2 * points.length);
  for (let i = 0; i < points.length; i++) {
    checkPoint(points[i], i);
    xy[2 * i] = points[i][0];
    xy[2 * i + 1] = points[i][1];
  }
  return xy;
}

/** The point itself if it is there already, or else a copy that is. */
export function movedTo<P extends Point>(point: P, x: number, y: number): P {
  return point[0] === x && point[1] === y ? point : (Object.assign(point.slice(), [x, y]) as Point as P);
}

export function checkTolerance(name: string, value: number | undefined): number {
  if (value === undefined || !Number.isFinite(value) || value < 0) refuse(name, value, 'a number, 0 or more');
  return value;
}
