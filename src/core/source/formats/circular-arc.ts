import type { Position } from 'geojson';

/** A chord of one degree leaves its arc by 1/26,000 of the radius. */
const STEP_RADIANS = Math.PI / 180;
const TURN = 2 * Math.PI;

/** A circular arc, with its centre relative to its start, as coordinates in metres are large and arcs are small. */
interface Arc {
  centre: Position;
  fromRadians: number;
  sweepRadians: number;
  steps: number;
}

/**
 * The positions strictly between the ends of the circular arc through three points, at most a degree apart. The arc
 * taken backwards gives the very same positions, so that two polygons on either side of it still share a border.
 * Equal ends make a whole circle, with `middle` opposite them.
 */
export function strokeArc(start: Position, middle: Position, end: Position): Position[] {
  if ((start[0] - end[0] || start[1] - end[1]) > 0) return strokeArc(end, middle, start).reverse();
  const arc = arcThrough(start, middle, end);
  if (!arc) return [middle];
  const { centre, fromRadians, sweepRadians, steps } = arc;
  const radius = Math.hypot(...centre);
  return Array.from({ length: steps - 1 }, (_, i) => {
    const angle = fromRadians + (sweepRadians * (i + 1)) / steps;
    return [start[0] + centre[0] + radius * Math.cos(angle), start[1] + centre[1] + radius * Math.sin(angle)];
  });
}

/** How many positions `strokeArc` gives, give or take one. */
export function countStrokes(start: Position, middle: Position, end: Position): number {
  return (arcThrough(start, middle, end)?.steps ?? 2) - 1;
}

/** Nothing if the three are in a line. */
function arcThrough(start: Position, middle: Position, end: Position): Arc | undefined {
  const [mx, my] = [middle[0] - start[0], middle[1] - start[1]];
  const [ex, ey] = [end[0] - start[0], end[1] - start[1]];
  const [m2, e2] = [mx * mx + my * my, ex * ex + ey * ey];
  const cross = mx * ey - my * ex;
  const isCircle = e2 === 0;
  if (!isCircle && !(Math.abs(cross) > 1e-9 * Math.sqrt(m2 * e2))) return undefined;

  const cx = isCircle ? mx / 2 : (ey * m2 - my * e2) / (2 * cross);
  const cy = isCircle ? my / 2 : (mx * e2 - ex * m2) / (2 * cross);
  const fromRadians = Math.atan2(-cy, -cx);
  const anticlockwise = isCircle ? TURN : (Math.atan2(ey - cy, ex - cx) - fromRadians + TURN) % TURN;
  const sweepRadians = cross < 0 ? anticlockwise - TURN : anticlockwise;
  const steps = Math.max(2, Math.ceil(Math.abs(sweepRadians) / STEP_RADIANS));
  return { centre: [cx, cy], fromRadians, sweepRadians, steps };
}
