import { FloatList } from '../../base/lists.ts';

/** Picks the corners of a convex hull, by Eddy's and Bykat's quickhull. It leaves out those that stand out by very little. */
export class Hull {
  /** The points, in which it moves those beyond a side together. */
  readonly points = new FloatList();
  private readonly slack: number;

  /** No point is farther than `slack` from the hull of those that are picked. */
  constructor(slack: number) {
    this.slack = slack;
  }

  /** Appends the corners of the points, in no set order. */
  pick(corners: FloatList): void {
    const { data: xy, length } = this.points;
    let [least, most] = [0, 0];
    for (let i = 2; i < length; i += 2) {
      if ((xy[i] - xy[least] || xy[i + 1] - xy[least + 1]) < 0) least = i;
      if ((xy[i] - xy[most] || xy[i + 1] - xy[most + 1]) > 0) most = i;
    }
    const [ax, ay, bx, by] = [xy[least], xy[least + 1], xy[most], xy[most + 1]];
    corners.pushPair(ax, ay);
    corners.pushPair(bx, by);
    const taken = this.pickBeyond(ax, ay, bx, by, 0, length, corners);
    this.pickBeyond(bx, by, ax, ay, taken, length, corners);
  }

  /** Moves the points that are well to the left of a→b to the front of a range, and returns where they end. */
  private pickBeyond(
    ax: number,
    ay: number,
    bx: number,
    by: number,
    from: number,
    to: number,
    corners: FloatList,
  ): number {
    const xy = this.points.data;
    const least = this.slack * Math.sqrt((bx - ax) * (bx - ax) + (by - ay) * (by - ay));
    let [end, most, tipX, tipY] = [from, least, 0, 0];
    for (let i = from; i < to; i += 2) {
      const [x, y] = [xy[i], xy[i + 1]];
      const across = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
      if (across <= least) continue;
      if (across > most) [most, tipX, tipY] = [across, x, y];
      xy[i] = xy[end];
      xy[i + 1] = xy[end + 1];
      xy[end++] = x;
      xy[end++] = y;
    }
    if (end === from) return end;
    corners.pushPair(tipX, tipY);
    const taken = this.pickBeyond(ax, ay, tipX, tipY, from, end, corners);
    this.pickBeyond(tipX, tipY, bx, by, taken, end, corners);
    return end;
  }
}
