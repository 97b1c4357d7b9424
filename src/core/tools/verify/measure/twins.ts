import { addToRanges, type Edges, type Range } from './edges.ts';

/** Twins are edges with the same two ends, either way round. The lowest of them leads them. */
export class Twins {
  private readonly edges: Edges;
  private readonly xy: Float64Array;
  private readonly ranges: Range[];
  private readonly leaders: Int32Array;
  /** Leader e leads the edges from `members[memberStart[e]]` up to `members[memberStart[e + 1]]`. */
  private readonly memberStart: Int32Array;
  private readonly members: Int32Array;

  /** An edge outside the ranges, which must rise, has no twin. */
  constructor(edges: Edges, ranges: Range[] = [[0, edges.count]]) {
    this.edges = edges;
    this.xy = edges.xy.data;
    this.ranges = ranges;
    this.leaders = this.findLeaders();
    this.memberStart = new Int32Array(edges.count + 1);
    this.members = new Int32Array(edges.count);
    const { leaders, memberStart, members } = this;
    for (let edge = 0; edge < edges.count; edge++) memberStart[leaders[edge]]++;
    for (let edge = 0; edge < edges.count; edge++) memberStart[edge + 1] += memberStart[edge];
    for (let edge = edges.count - 1; edge >= 0; edge--) members[--memberStart[leaders[edge]]] = edge;
  }

  leaderOf(edge: number): number {
    return this.leaders[edge];
  }

  /** The distinct edges of the ranges. */
  leaderRanges(): Range[] {
    const ranges: Range[] = [];
    for (const [from, to] of this.ranges) {
      for (let edge = from; edge < to; edge++) if (this.leaders[edge] === edge) addToRanges(ranges, edge);
    }
    return ranges;
  }

  /** An edge and its twins, in rising order. */
  of(edge: number): Int32Array {
    const leader = this.leaders[edge];
    return this.members.subarray(this.memberStart[leader], this.memberStart[leader + 1]);
  }

  /** The length of `of(edge)`. */
  countOf(edge: number): number {
    const leader = this.leaders[edge];
    return this.memberStart[leader + 1] - this.memberStart[leader];
  }

  /** `of(edge)[n]`, without making the list. */
  nth(edge: number, n: number): number {
    return this.members[this.memberStart[this.leaders[edge]] + n];
  }

  /** Whether an edge or one of its twins has this owner. Owners must rise with their edges. */
  includesOwner(edge: number, owner: number): boolean {
    for (let low = 0, high = this.countOf(edge); low < high; ) {
      const middle = (low + high) >> 1;
      const found = this.edges.ownerOf(this.nth(edge, middle));
      if (found === owner) return true;
      if (found < owner) low = middle + 1;
      else high = middle;
    }
    return false;
  }

  /** 1 for twins that run the same way, -1 for opposite ones, and 0 for edges that are not twins. */
  sense(first: number, second: number): number {
    if (this.isSameEnd(4 * first, 4 * second) && this.isSameEnd(4 * first + 2, 4 * second + 2)) return 1;
    return this.isSameEnd(4 * first, 4 * second + 2) && this.isSameEnd(4 * first + 2, 4 * second) ? -1 : 0;
  }

  private findLeaders(): Int32Array {
    const leaders = new Int32Array(this.edges.count).map((_, edge) => edge);
    const count = this.ranges.reduce((sum, [from, to]) => sum + to - from, 0);
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1))).fill(-1);
    const mask = slots.length - 1;
    for (const [from, to] of this.ranges) {
      for (let edge = from; edge < to; edge++) {
        let slot = (this.hashEnd(4 * edge) + this.hashEnd(4 * edge + 2)) & mask;
        while (slots[slot] >= 0 && this.sense(edge, slots[slot]) === 0) slot = (slot + 1) & mask;
        if (slots[slot] < 0) slots[slot] = edge;
        leaders[edge] = slots[slot];
      }
    }
    return leaders;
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
