import type { Frame } from './frame.ts';
import type { TilePaths } from './tile-paths.ts';

/** A stretch of a ring inside the frame, from the vertex where it comes in to the one where it goes out. */
interface Chain {
  ring: number;
  from: number;
  to: number;
  placeIn: number;
  placeOut: number;
  next?: Chain;
}

/**
 * Clips rings that touch neither themselves nor each other, as most do, without summing and tracing their edges.
 *
 *      ┌──in◄──────out─┐      From where a ring goes out, the outline follows the frame
 *      │   ╲ ▓▓▓▓▓ ╱   │      to the next place where one comes in.
 *      │    ╲_____╱    │
 */
export class FrameJoiner {
  private readonly frame: Frame;

  constructor(frame: Frame) {
    this.frame = frame;
  }

  /** Appends the joined rings. Returns false, with none appended, if two stretches meet on the frame. */
  join(rings: TilePaths, frames: number, joined: TilePaths): boolean {
    const { size } = this.frame;
    const chains: Chain[] = [];
    let lengthOnFrame = 0;
    for (let ring = 0; ring < rings.count; ring++) lengthOnFrame += this.split(rings, ring, chains, joined);
    if (chains.length === 0 && frames * 4 * size + lengthOnFrame > 0) {
      this.followFrame(size / 2, 4.5 * size, joined);
      joined.endRing();
    }
    if (!linkChains(chains)) {
      joined.clear();
      return false;
    }
    for (const first of chains) {
      for (let chain = first, next = chain.next; next; chain = next, next = chain.next) {
        chain.next = undefined;
        copyChain(rings, chain, joined);
        this.followFrame(chain.placeOut, next.placeIn + (next.placeIn < chain.placeOut ? 4 * size : 0), joined);
      }
      joined.endRing();
    }
    return true;
  }

  /** Finds a ring's chains, or copies it if it is clear of the frame. Returns how far it runs along the frame. */
  private split(rings: TilePaths, ring: number, chains: Chain[], joined: TilePaths): number {
    const { frame } = this;
    const xy = rings.xy.data;
    const start = rings.starts.data[ring];
    const end = rings.starts.data[ring + 1];
    const first = frame.firstOn(xy, start, end);
    if (first === end) joined.appendRing(rings, ring);

    let lengthOnFrame = 0;
    for (let from = first, next: number; from < end; from = next) {
      next = frame.firstOn(xy, from + 2, end);
      const to = next < end ? next : first;
      const isOneEdge = to === (from + 2 < end ? from + 2 : start);
      const side = isOneEdge ? frame.sideOf(xy[from], xy[from + 1], xy[to], xy[to + 1]) : -1;
      if (side >= 0)
        lengthOnFrame += frame.placeOn(side, xy[to], xy[to + 1]) - frame.placeOn(side, xy[from], xy[from + 1]);
      else {
        const placeIn = frame.placeOf(xy[from], xy[from + 1]);
        chains.push({ ring, from, to, placeIn, placeOut: frame.placeOf(xy[to], xy[to + 1]), next: undefined });
      }
    }
    return lengthOnFrame;
  }

  /** Adds the corners that lie strictly between two places. */
  private followFrame(from: number, to: number, joined: TilePaths): void {
    const { frame } = this;
    for (let corner = (Math.floor(from / frame.size) + 1) * frame.size; corner < to; corner += frame.size) {
      joined.lineTo(frame.xAt(corner), frame.yAt(corner));
    }
  }
}

/** Gives each chain the one that comes in next along the frame. Returns false if two ends share a place. */
function linkChains(chains: Chain[]): boolean {
  if (chains.length === 0) return true;
  if (chains.length === 1) {
    chains[0].next = chains[0];
    return chains[0].placeIn !== chains[0].placeOut;
  }
  chains.sort((a, b) => a.placeIn - b.placeIn);
  const leaving = chains.toSorted((a, b) => a.placeOut - b.placeOut);
  // Ways in and ways out take turns round the frame.
  const shift = chains[0].placeIn < leaving[0].placeOut ? 1 : 0;
  let place = shift ? chains[0].placeIn : -1;
  for (let n = 0; n < chains.length; n++) {
    const next = chains[(n + shift) % chains.length];
    const nextPlace = n + shift < chains.length ? next.placeIn : Infinity;
    if (leaving[n].placeOut <= place || nextPlace <= leaving[n].placeOut) return false;
    leaving[n].next = next;
    place = nextPlace;
  }
  return true;
}

function copyChain(rings: TilePaths, { ring, from, to }: Chain, joined: TilePaths): void {
  const xy = rings.xy.data;
  const goesRound = to <= from;
  if (goesRound) joined.extend(xy, from, rings.starts.data[ring + 1]);
  joined.extend(xy, goesRound ? rings.starts.data[ring] : from, to + 2);
}
