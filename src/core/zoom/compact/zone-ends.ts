import { FloatList, IntList } from '../../base/lists.ts';

/**
 * How far a chain meets Buzer's digital-zone criterion from each of its vertices: it fits a strip no steeper than 45° that
 * is one pitch high, or the same with the axes swapped. Each two vertices allow a range of slopes. The range of a stretch
 * is what that of its ends has in common with those of the two stretches that are one vertex shorter.
 */
export class ZoneEnds {
  /** By vertex: the last one up to which the chain fits a strip. */
  readonly lastFitting = new IntList();
  /** By the last vertex of a stretch: its least and greatest slope over x, and then over y. */
  private readonly slopes = new FloatList();

  find({ data: xy, length }: FloatList, pitch: number): void {
    const count = length >> 1;
    this.lastFitting.reserve(count);
    this.slopes.reserve(4 * count);
    const [lastFitting, slopes] = [this.lastFitting.data, this.slopes.data];
    for (let first = count - 1, most = first; first >= 0; first--) {
      slopes[4 * first] = slopes[4 * first + 2] = -1;
      slopes[4 * first + 1] = slopes[4 * first + 3] = 1;
      for (let last = first + 1; last <= most; last++) {
        const dx = xy[2 * last] - xy[2 * first];
        const dy = xy[2 * last + 1] - xy[2 * first + 1];
        const fitsLevel = narrow(slopes, 4 * last, dx, dy, pitch);
        const fitsUpright = narrow(slopes, 4 * last + 2, dy, dx, pitch);
        if (!fitsLevel && !fitsUpright) most = last - 1;
      }
      lastFitting[first] = most;
    }
  }
}

/** Narrows the range at `slopes[at]` by that of the vertex before, and by a run and a rise. Returns whether any is left. */
function narrow(slopes: Float64Array, at: number, run: number, rise: number, pitch: number): boolean {
  let least = Math.max(slopes[at], slopes[at - 4]);
  let most = Math.min(slopes[at + 1], slopes[at - 3]);
  if (least <= most && run !== 0) {
    const slope = rise / run;
    const leeway = pitch / Math.abs(run);
    if (slope - leeway > least) least = slope - leeway;
    if (slope + leeway < most) most = slope + leeway;
  } else if (Math.abs(rise) > pitch) least = Infinity;
  slopes[at] = least;
  slopes[at + 1] = most;
  return least <= most;
}
