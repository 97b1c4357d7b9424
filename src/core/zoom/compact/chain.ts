import { FloatList, IntList } from '../../base/lists.ts';

/**
 * A stretch of the source and the places that may stand for it, in grid steps. A station is a source vertex near which a
 * vertex may be drawn, and its candidates are the grid points for that.
 *
 *        · ·       · ·        ·  candidates
 *     •──·○·───○───·○·──•     ○  the source's vertices, of which two are stations
 *        · ·       · ·        •  the ends, which stay
 */
export class Chain {
  /** The source's vertices, or enough of them to have its convex hull between any two stations. */
  readonly witnesses = new FloatList();
  /** By station: its witness, and the edge of the fallback that stands for the source from there on. */
  readonly witnessOf = new IntList();
  readonly edgeOf = new IntList();
  /** Station s has the candidates from `candidateStart[s]` up to `candidateStart[s + 1]`. */
  readonly candidateStart = new IntList();
  /** By candidate: its place and its station. */
  readonly places = new IntList();
  readonly stationOf = new IntList();
  /** The candidates of a path that is known to be right, from end to end. Each is the first of its station. */
  readonly fallback = new IntList();

  clear(): void {
    this.witnesses.length = this.witnessOf.length = this.edgeOf.length = this.candidateStart.length = 0;
    this.places.length = this.stationOf.length = this.fallback.length = 0;
    this.candidateStart.push(0);
  }

  addStation(x: number, y: number, edge: number): void {
    this.witnessOf.push(this.witnesses.length >> 1);
    this.witnesses.pushPair(x, y);
    this.edgeOf.push(edge);
  }

  /** For the first station that is not yet closed. Returns its number. */
  addCandidate(x: number, y: number): number {
    this.places.pushPair(x, y);
    this.stationOf.push(this.candidateStart.length - 1);
    return this.stationOf.length - 1;
  }

  closeStation(): void {
    this.candidateStart.push(this.stationOf.length);
  }

  edgeAt(candidate: number): number {
    return this.edgeOf.data[this.stationOf.data[candidate]];
  }
}
