import { side } from '../../../base/predicates.ts';

/** A chain seen along one axis: vertex v is at `along[v]`, `across[v]`. */
export interface AxisView {
  along: Float64Array;
  across: Float64Array;
}

/** `rise / run`, kept apart so that whole numbers compare exactly. `run` is above 0. */
export interface Slope {
  rise: number;
  run: number;
}

/**
 * The upper convex hull of vertices that come one by one and leave in the reverse order. With `sign` −1 the plane is
 * turned half round, which makes it the lower hull.
 *
 * The hull lies in Melkman's deque (1987), cut open where it last changed. A simple chain can only change it there, in
 * constant amortised time after the search. For a chain that crosses itself the deque is first turned to the place.
 */
export class UpperHull {
  size = 0;
  private readonly along: Float64Array;
  private readonly across: Float64Array;
  private readonly sign: 1 | -1;
  private readonly deque: Int32Array;
  private readonly mask: number;
  /** Where the deque starts in its array, and which place of the hull, counted from the left, is there. */
  private front = 0;
  private cut = 0;
  /** For each vertex added: the vertices that it hid, their count and its place, or just −1 if it was hidden itself. */
  private readonly history: number[] = [];

  constructor({ along, across }: AxisView, sign: 1 | -1) {
    this.along = along;
    this.across = across;
    this.sign = sign;
    this.mask = -1 >>> Math.clz32(along.length);
    this.deque = new Int32Array(this.mask + 1);
  }

  add(vertex: number): void {
    const { along, across, sign, size, history } = this;
    let start = this.placeOf(vertex);
    let end = start;
    const isStacked = end < size && along[this.at(end)] === along[vertex];
    const isHidden = isStacked
      ? sign * (across[vertex] - across[this.at(end)]) <= 0
      : start > 0 && end < size && !this.bulges(this.at(start - 1), vertex, this.at(end));
    if (isHidden) {
      history.push(-1);
      return;
    }
    if (isStacked) end++;
    while (start > 1 && !this.bulges(this.at(start - 2), this.at(start - 1), vertex)) start--;
    while (end + 1 < size && !this.bulges(vertex, this.at(end), this.at(end + 1))) end++;
    this.turnTo(start);
    for (let place = start; place < end; place++) history.push(this.shift());
    history.push(end - start, start);
    this.unshift(vertex);
  }

  /** Takes back the latest `add`. */
  undo(): void {
    const { history } = this;
    const place = history.pop() as number;
    if (place < 0) return;
    this.turnTo(place);
    this.shift();
    for (let hidden = history.pop() as number; hidden > 0; hidden--) this.unshift(history.pop() as number);
  }

  clear(): void {
    this.size = this.cut = this.history.length = 0;
  }

  /** The vertex that a line of this slope touches when it comes down on the hull, which is not empty. */
  touchedBy({ rise, run }: Slope): number {
    const { along, across, sign } = this;
    let low = 0;
    for (let high = this.size - 1; low < high; ) {
      const middle = (low + high) >> 1;
      const a = this.at(middle);
      const b = this.at(middle + 1);
      if (sign * ((across[b] - across[a]) * run - (along[b] - along[a]) * rise) > 0) low = middle + 1;
      else high = middle;
    }
    return this.at(low);
  }

  /** How many of the hull's vertices lie to the left of this one. */
  private placeOf(vertex: number): number {
    const { along, sign } = this;
    let low = 0;
    for (let high = this.size; low < high; ) {
      const middle = (low + high) >> 1;
      if (sign * (along[this.at(middle)] - along[vertex]) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private bulges(left: number, middle: number, right: number): boolean {
    const { along, across } = this;
    return side(along[left], across[left], along[right], across[right], along[middle], across[middle]) > 0;
  }

  private at(place: number): number {
    return this.deque[(this.front + place - this.cut + (place < this.cut ? this.size : 0)) & this.mask];
  }

  /** Moves the cut to a place by the shorter way round. */
  private turnTo(place: number): void {
    const { deque, mask, size } = this;
    let steps = place - this.cut;
    if (2 * Math.abs(steps) > size) steps -= Math.sign(steps) * size;
    let { front } = this;
    for (; steps > 0; steps--, front++) deque[(front + size) & mask] = deque[front & mask];
    for (; steps < 0; steps++, front--) deque[(front - 1) & mask] = deque[(front - 1 + size) & mask];
    this.front = front & mask;
    this.cut = place;
  }

  private shift(): number {
    this.size--;
    return this.deque[this.front++ & this.mask];
  }

  private unshift(vertex: number): void {
    this.size++;
    this.deque[--this.front & this.mask] = vertex;
  }
}
