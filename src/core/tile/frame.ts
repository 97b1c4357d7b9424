/**
 * The square that a tile is clipped to, from `low` to `high` on both axes. A place on it is the distance along the
 * perimeter from the top left corner, going the way an outer ring does.
 */
export class Frame {
  readonly low: number;
  readonly high: number;
  readonly size: number;

  constructor(low: number, high: number) {
    this.low = low;
    this.high = high;
    this.size = high - low;
  }

  /** Whether a point is inside, and not on the frame. */
  surrounds(x: number, y: number): boolean {
    return x > this.low && x < this.high && y > this.low && y < this.high;
  }

  /** The side that holds both points: 0 top, 1 right, 2 bottom, 3 left; or −1. */
  sideOf(ax: number, ay: number, bx: number, by: number): number {
    if (ay === by && (ay === this.low || ay === this.high)) return ay === this.low ? 0 : 2;
    if (ax === bx && (ax === this.low || ax === this.high)) return ax === this.high ? 1 : 3;
    return -1;
  }

  placeOn(side: number, x: number, y: number): number {
    const along = side & 1 ? y : x;
    return side * this.size + (side < 2 ? along - this.low : this.high - along);
  }

  /** For a point on the frame. */
  placeOf(x: number, y: number): number {
    return this.placeOn(this.sideOf(x, y, x, y), x, y);
  }

  /** Where the first vertex on the frame is among the coordinates from `from` up to `end`, or else `end`. */
  firstOn(xy: Int32Array, from: number, end: number): number {
    let i = from;
    while (i < end && this.surrounds(xy[i], xy[i + 1])) i += 2;
    return i;
  }

  /** A place may be more than once round. */
  xAt(place: number): number {
    const { low, high, size } = this;
    const along = place % (4 * size);
    return along < 2 * size ? Math.min(high, low + along) : Math.max(low, high - (along - 2 * size));
  }

  yAt(place: number): number {
    return this.xAt(place + 3 * this.size);
  }
}
