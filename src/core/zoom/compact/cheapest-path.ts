import { IntList } from '../../base/lists.ts';
import { squaredDistance } from '../../base/predicates.ts';
import { Wedge } from '../../simplify/methods/wedge.ts';
import { type Bits, PARTS_PER_BIT } from './bits.ts';
import type { Chain } from './chain.ts';
import { ZoneEnds } from './zone-ends.ts';

const UNREACHED = 2 ** 29;
/** Among fewer candidates than this, every way is tried. */
const FEW_CANDIDATES = 32;
/** Among more, a way is given up if one that has got as far costs this much less. That is most of a segment. */
const HOPELESS_COST = 5 * PARTS_PER_BIT;

/** In grid steps. */
export interface Bounds {
  /** How far the source may lie from a segment. */
  limit: number;
  /** The side of a pixel. */
  pitch: number;
}

/**
 * The path over a chain's candidates that takes the fewest bits: Imai and Iri's shortest path, with several places for
 * each vertex. A segment is allowed if it is one of the fallback, or if the source between its stations fits a digital zone
 * and is within the limit of it. Its ends are that near to their stations, so the segment is within the limit of the source
 * too. With c candidates a station and r stations in a zone, it takes O(c² r) for each station. On a long chain it gives up
 * the ways that have fallen far behind, and so may miss the very cheapest.
 */
export class CheapestPath {
  private readonly chain: Chain;
  private readonly bounds: Bounds;
  private readonly bits: Bits;
  private readonly zones = new ZoneEnds();
  private readonly wedge = new Wedge();
  /** By candidate: the bits of the cheapest way there, and the candidate before it on that way. */
  private readonly costs = new IntList();
  private readonly parents = new IntList();
  /** By station: the least cost of a way there or beyond. */
  private readonly leastCosts = new IntList();
  private margin = 0;

  constructor(chain: Chain, bounds: Bounds, bits: Bits) {
    this.chain = chain;
    this.bounds = bounds;
    this.bits = bits;
  }

  /** Takes the chain's source, which is all that it needs yet. Returns whether a segment might pass a vertex of the fallback. */
  open(): boolean {
    const { witnesses, witnessOf, edgeOf } = this.chain;
    this.zones.find(witnesses, this.bounds.pitch);
    const lastFitting = this.zones.lastFitting.data;
    for (let station = 1; station + 1 < edgeOf.length; station++) {
      const startsEdge = edgeOf.data[station] > edgeOf.data[station - 1];
      if (startsEdge && lastFitting[witnessOf.data[station - 1]] >= witnessOf.data[station + 1]) return true;
    }
    return false;
  }

  /** Finds the way between two vertices of the fallback, given by their places in it. */
  search(first: number, last: number): void {
    const { fallback, stationOf, candidateStart } = this.chain;
    const [start, end] = [fallback.data[first], fallback.data[last]];
    this.costs.reserve(stationOf.length);
    this.parents.reserve(stationOf.length);
    this.parents.data[end] = start;
    if (last === first + 1) return;

    const costs = this.costs.data.fill(UNREACHED, start, end + 1);
    costs[start] = 0;
    this.leastCosts.reserve(candidateStart.length);
    const leastCosts = this.leastCosts.data.fill(UNREACHED, stationOf.data[start], stationOf.data[end] + 1);
    leastCosts[stationOf.data[start]] = 0;
    this.margin = end - start < FEW_CANDIDATES ? UNREACHED : HOPELESS_COST;
    for (let station = stationOf.data[start], vertex = first; station < stationOf.data[end]; station++) {
      const firstHere = candidateStart.data[station];
      if (station === stationOf.data[fallback.data[vertex]]) this.offer(firstHere, fallback.data[++vertex]);
      const hopeless = Math.min(UNREACHED, leastCosts[station] + this.margin);
      for (let from = firstHere; from < candidateStart.data[station + 1]; from++) {
        if (costs[from] < hopeless) this.reachFrom(from, end);
      }
    }
  }

  /** Lists the candidates of the ways that were found, from the chain's start to its end. */
  trace(path: IntList): void {
    const { fallback } = this.chain;
    const parents = this.parents.data;
    path.length = 0;
    for (let at = fallback.data[fallback.length - 1]; at > 0; at = parents[at]) path.push(at);
    path.push(0);
    const { data } = path;
    for (let low = 0, high = path.length - 1; low < high; low++, high--) {
      const other = data[low];
      data[low] = data[high];
      data[high] = other;
    }
  }

  /** Takes a segment if that is the cheapest way to its end so far. */
  private offer(from: number, to: number): void {
    const xy = this.chain.places.data;
    const cost = this.costs.data[from] + this.bits.of(xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1]);
    if (cost >= this.costs.data[to]) return;
    this.costs.data[to] = cost;
    this.parents.data[to] = from;
    const leastCosts = this.leastCosts.data;
    for (let station = this.chain.stationOf.data[to]; leastCosts[station] > cost; station--) leastCosts[station] = cost;
  }

  /** Chan and Chin's wedge holds the directions that pass near enough to the source so far. */
  private reachFrom(from: number, end: number): void {
    const { wedge, bits, chain } = this;
    const { limit } = this.bounds;
    const witnesses = chain.witnesses.data;
    const witnessOf = chain.witnessOf.data;
    const candidateStart = chain.candidateStart.data;
    const places = chain.places.data;
    const costs = this.costs.data;
    const x = places[2 * from];
    const y = places[2 * from + 1];
    const station = chain.stationOf.data[from];
    const lastStation = chain.stationOf.data[end];
    const firstWitness = witnessOf[station] + 1;
    const lastFitting = this.zones.lastFitting.data[firstWitness - 1];
    const hopelessIfReachedFor = costs[from] + bits.of(0, 0) - this.margin;
    let farthest = 0;
    wedge.reset();
    for (let next = station + 1, w = firstWitness; next <= lastStation && witnessOf[next] <= lastFitting; next++) {
      for (; w < witnessOf[next]; w++) {
        const dx = witnesses[2 * w] - x;
        const dy = witnesses[2 * w + 1] - y;
        wedge.narrow(dx, dy, limit);
        farthest = Math.max(farthest, dx * dx + dy * dy);
      }
      if (wedge.isEmpty) return;
      if (this.leastCosts.data[next] <= hopelessIfReachedFor) continue;
      for (let to = candidateStart[next], stop = Math.min(end + 1, candidateStart[next + 1]); to < stop; to++) {
        const dx = places[2 * to] - x;
        const dy = places[2 * to + 1] - y;
        const cost = costs[from] + bits.of(dx, dy);
        if (cost >= costs[to] || (dx === 0 && dy === 0) || !wedge.contains(dx, dy)) continue;
        if (farthest > dx * dx + dy * dy && !this.covers(from, to, firstWitness, w)) continue;
        this.offer(from, to);
      }
    }
  }

  /** The wedge does not tell whether the source goes on past the segment's end. */
  private covers(from: number, to: number, firstWitness: number, endWitness: number): boolean {
    const { limit } = this.bounds;
    const xy = this.chain.places.data;
    const witnesses = this.chain.witnesses.data;
    for (let i = 2 * endWitness - 2; i >= 2 * firstWitness; i -= 2) {
      const squared = squaredDistance(
        xy[2 * from],
        xy[2 * from + 1],
        xy[2 * to],
        xy[2 * to + 1],
        witnesses[i],
        witnesses[i + 1],
      );
      if (squared > limit * limit) return false;
    }
    return true;
  }
}
