import type { Edges, Range } from './edges.ts';

/** Twins are edges with the same two ends, either way round. */
export class Twins {
  private readonly xy: Float64Array;
  /** By edge: the next of its twins, in a circle that comes back to it. */
  private readonly next: Int32Array;

  /** An edge outside the ranges has no twin. */
  constructor(edges: Edges, ranges: Range[]) {
    this.xy = edges.xy.data;
    this.next = new Int32Array(edges.count).map((_, edge) => edge);
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * edges.count + 1))).fill(-1);
    const mask = slots.length - 1;
    for (const [from, to] of ranges)
      for (let edge = from; edge < to; edge++) {
        let slot = (this.hashEnd(4 * edge) + this.hashEnd(4 * edge + 2)) & mask;
        while (slots[slot] >= 0 && this.sense(edge, slots[slot]) === 0) slot = (slot + 1) & mask;
        if (slots[slot] < 0) slots[slot] = edge;
        this.next[edge] = slots[slot] === edge ? edge : this.next[slots[slot]];
        this.next[slots[slot]] = edge;
      }
  }

  /** An edge and its twins. */
  of(edge: number): number[] {
    const twins = [edge];
    for (let twin = this.next[edge]; twin !== edge; twin = this.next[twin]) twins.push(twin);
    return twins;
  }

  /** How many more of an edge and the twins that count run its way than against it. */
  surplus(edge: number, counts: (twin: number) => boolean): number {
    let sum = 1;
    for (let twin = this.next[edge]; twin !== edge; twin = this.next[twin]) {
      if (counts(twin)) sum += this.sense(edge, twin);
    }
    return sum;
  }

  /** 1 for twins that run the same way, -1 for opposite ones, and 0 for edges that are not twins. */
  sense(first: number, second: number): number {
    if (this.isSameEnd(4 * first, 4 * second) && this.isSameEnd(4 * first + 2, 4 * second + 2)) return 1;
    return this.isSameEnd(4 * first, 4 * second + 2) && this.isSameEnd(4 * first + 2, 4 * second) ? -1 : 0;
  }

  private isSameEnd(i: number, j: number): boolean {
    return this.xy[i] === this.xy[j] && this.xy[i + 1] === this.xy[j + 1];
  }

  private hashEnd(i: number): number {
    return mix(mix(0, this.xy[i]), this.xy[i + 1]);
  }
}

function mix(hash: number, coordinate: number): number {
  const mixed = Math.imul(hash ^ coordinate ^ (coordinate / 2 ** 24), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}
