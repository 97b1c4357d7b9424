import type { IntList } from '../../base/lists.ts';
import type { PointGrid } from '../../base/point-grid.ts';

/** A unit of the coordinates, for the error of the arithmetic. */
const SLACK = 1;
/** The share of the box's width that counts as right beside the chord. */
const BESIDE_SHARE = 1 / 32;
const SLICES = 32;
const NO_BOXES: Float64Array = new Float64Array(0);

/**
 * The box round a chain that is square to its chord. It holds all that a shortcut sweeps over.
 *
 *       ┌───○───○──────┐  left
 *       │ ╱       ╲    │
 *  back •──────────╲───• ahead
 *       └───────────○──┘  right
 */
export class ChordBox {
  private readonly xy: Float64Array;
  // Each starts as a fraction, so that the engine stores it as one from the first.
  private originX = 0.5;
  private originY = 0.5;
  /** The chord's direction, of length 1. */
  private headingX = 0.5;
  private headingY = 0.5;
  /** The sides, as distances from the origin along the heading and to the left of it. */
  private back = 0.5;
  private ahead = 0.5;
  private left = 0.5;
  private right = 0.5;
  /** By slice across the box: how far the chain and the chord reach to the left and to the right in it. */
  private readonly lefts = new Float64Array(SLICES);
  private readonly rights = new Float64Array(SLICES);
  /** Zero until the box is sliced, so that all of it is in slice 0. */
  private slicesPerUnit = 0.5;

  constructor(xy: Float64Array) {
    this.xy = xy;
  }

  /** With the `blockBoxes` of 16 edges each, it takes whole blocks by their boxes. That is quicker, and a little wider. */
  measure(from: number, to: number, blockBoxes = NO_BOXES): void {
    const { xy } = this;
    const originX = xy[2 * from];
    const originY = xy[2 * from + 1];
    const dx = xy[2 * to] - originX;
    const dy = xy[2 * to + 1] - originY;
    const length = Math.sqrt(dx * dx + dy * dy);
    const headingX = length > 0 ? dx / length : 1;
    const headingY = length > 0 ? dy / length : 0;
    let back = 0;
    let ahead = length;
    let left = 0;
    let right = 0;
    for (let v = from + 1; v < to; v++) {
      let x = xy[2 * v] - originX;
      let y = xy[2 * v + 1] - originY;
      let radius = 0;
      const at = v >> 2;
      if ((v & 15) === 0 && v + 16 <= to && at < blockBoxes.length && blockBoxes[at] !== -Infinity) {
        x = (blockBoxes[at] + blockBoxes[at + 2]) / 2 - originX;
        y = (blockBoxes[at + 1] + blockBoxes[at + 3]) / 2 - originY;
        radius = (blockBoxes[at + 2] - blockBoxes[at] + blockBoxes[at + 3] - blockBoxes[at + 1]) / 2;
        v += 15;
      }
      const along = headingX * x + headingY * y;
      const across = headingX * y - headingY * x;
      if (along - radius < back) back = along - radius;
      if (along + radius > ahead) ahead = along + radius;
      if (across + radius > left) left = across + radius;
      if (across - radius < right) right = across - radius;
    }
    this.originX = originX;
    this.originY = originY;
    this.headingX = headingX;
    this.headingY = headingY;
    this.back = back - SLACK;
    this.ahead = ahead + SLACK;
    this.left = left + SLACK;
    this.right = right - SLACK;
    this.lefts[0] = left;
    this.rights[0] = right;
    this.slicesPerUnit = 0;
  }

  /** Makes `holds` follow the measured chain more closely, for the price of another pass over it. */
  slice(from: number, to: number): void {
    const { xy, originX, originY, headingX, headingY, back, lefts, rights } = this;
    const slicesPerUnit = (SLICES - 1) / (this.ahead - back);
    this.slicesPerUnit = slicesPerUnit;
    for (let slice = 0; slice < SLICES; slice++) lefts[slice] = rights[slice] = 0;
    for (let v = from + 1, lastAlong = -back, lastAcross = 0; v <= to; v++) {
      const x = xy[2 * v] - originX;
      const y = xy[2 * v + 1] - originY;
      const along = headingX * x + headingY * y - back;
      const across = headingX * y - headingY * x;
      const left = Math.max(across, lastAcross);
      const right = Math.min(across, lastAcross);
      const firstSlice = ((Math.min(along, lastAlong) - SLACK) * slicesPerUnit) | 0;
      const lastSlice = ((Math.max(along, lastAlong) + SLACK) * slicesPerUnit) | 0;
      for (let slice = firstSlice; slice <= lastSlice; slice++) {
        if (left > lefts[slice]) lefts[slice] = left;
        if (right < rights[slice]) rights[slice] = right;
      }
      lastAlong = along;
      lastAcross = across;
    }
  }

  holds(points: Float64Array, point: number): boolean {
    const x = points[2 * point] - this.originX;
    const y = points[2 * point + 1] - this.originY;
    const along = this.headingX * x + this.headingY * y;
    const across = this.headingX * y - this.headingY * x;
    if (along < this.back || along > this.ahead) return false;
    const slice = ((along - this.back) * this.slicesPerUnit) | 0;
    return across >= this.rights[slice] - SLACK && across <= this.lefts[slice] + SLACK;
  }

  /** The grid's points in the box, and some more. They last until its next query. */
  search(grid: PointGrid): IntList {
    return this.searchBand(grid, 1);
  }

  /** The same for a narrow band along the chord. */
  besideChord(grid: PointGrid): IntList {
    return this.searchBand(grid, BESIDE_SHARE);
  }

  private searchBand(grid: PointGrid, share: number): IntList {
    const { headingX, headingY, back, ahead } = this;
    const middle = (share * (this.left + this.right)) / 2;
    const x = this.originX - headingY * middle;
    const y = this.originY + headingX * middle;
    const radius = (share * (this.left - this.right)) / 2;
    return grid.near(x + headingX * back, y + headingY * back, x + headingX * ahead, y + headingY * ahead, radius);
  }
}
