/** The canonical lines have the slopes 0, 1/64, … 1 and their mirror images, so no two are over 1/64 radian apart. */
const SLOPES = 64;
const SECTORS = 8 * SLOPES;

/** Half-line k points at the k-th whole point on the outline of a square, counter-clockwise. */
const RAY_X = Float64Array.from({ length: SECTORS }, (_, k) => {
  return Math.max(-SLOPES, Math.min(SLOPES, Math.abs(k - SECTORS / 2) - 2 * SLOPES));
});
const RAY_Y = RAY_X.map((_, k) => RAY_X[wrap(k - SECTORS / 4)]);

/**
 * Estimates the sum-area of each shortcut that ends at `to`, by the number of edges it replaces (section 3 of the area
 * paper). Canonical lines through `to` cut the plane into sectors. The area left and right of the chord's own sector
 * is exact; within it, the two sides cancel. An edge costs a step for each line that it crosses.
 *
 *                 left   __--‾‾
 *         to •<‾‾‾‾‾‾‾‾‾──────○ from
 *             ‾‾--__  right
 */
export function estimatedSumAreasTo(xy: Float64Array, oldest: number, to: number): number[] {
  /** The doubled, signed area that the chain has swept in each sector. */
  const swept = new Float64Array(SECTORS);
  const areas = [0];
  let sector = 0;
  let left = 0;
  let right = 0;
  for (let i = to - 1, x = 0, y = 0; i >= oldest; i--) {
    const nextX = xy[2 * i] - xy[2 * to];
    const nextY = xy[2 * i + 1] - xy[2 * to + 1];
    const triangle = x * nextY - y * nextX;
    const step = (triangle || leftOfRay(sector, nextX, nextY)) < 0 ? -1 : 1;
    let shareDone = 0;
    while (leftOfRay(sector, nextX, nextY) < 0 || leftOfRay(wrap(sector + 1), nextX, nextY) > 0) {
      const ray = step > 0 ? wrap(sector + 1) : sector;
      const before = leftOfRay(ray, x, y);
      const share = Math.max(shareDone, Math.min(1, before / (before - leftOfRay(ray, nextX, nextY)) || 0));
      swept[sector] += triangle * (share - shareDone);
      shareDone = share;
      const next = wrap(sector + step);
      const behind = swept[sector] - swept[opposite(next)];
      const ahead = swept[opposite(sector)] - swept[next];
      right += step > 0 ? behind : ahead;
      left += step > 0 ? ahead : behind;
      sector = next;
    }
    swept[sector] += triangle * (1 - shareDone);
    areas.push((Math.abs(left) + Math.abs(right) + Math.abs(swept[sector]) + Math.abs(swept[opposite(sector)])) / 2);
    x = nextX;
    y = nextY;
  }
  return areas;
}

/** The paper's bound on what the estimate misses (Lemma 2): the area of one sector, out to the farthest vertex. */
export function estimateSlack(xy: Float64Array, from: number, to: number): number {
  let squaredRadius = 0;
  for (let i = from; i < to; i++) {
    const x = xy[2 * i] - xy[2 * to];
    const y = xy[2 * i + 1] - xy[2 * to + 1];
    squaredRadius = Math.max(squaredRadius, x * x + y * y);
  }
  return squaredRadius / (2 * SLOPES);
}

function leftOfRay(ray: number, x: number, y: number): number {
  return RAY_X[ray] * y - RAY_Y[ray] * x;
}

function wrap(sector: number): number {
  return sector & (SECTORS - 1);
}

function opposite(sector: number): number {
  return sector ^ (SECTORS / 2);
}
