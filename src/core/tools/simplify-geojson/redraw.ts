import type { Position } from 'geojson';
import type { Simplified } from '../../simplify/simplify-arcs.ts';
import type { Network } from './network.ts';
import type { Path } from './paths.ts';
import { UNITS_PER_DEGREE, wrapped } from './places.ts';

/** Gives each path those of its own positions whose places are kept, so that their digits and heights stay. */
export class Redrawer {
  private readonly isDropped: Uint8Array;
  /** By place, in degrees. */
  private readonly moves = new Map<number, Position>();

  constructor({ arcs, placeOf }: Network, { isKept, xy }: Simplified, placeCount: number) {
    this.isDropped = new Uint8Array(placeCount);
    placeOf.forEach((place, v) => {
      this.isDropped[place] = 1 - isKept[v];
      if (xy[2 * v] === arcs.xy[2 * v] && xy[2 * v + 1] === arcs.xy[2 * v + 1]) return;
      this.moves.set(place, [xy[2 * v] / UNITS_PER_DEGREE, xy[2 * v + 1] / UNITS_PER_DEGREE]);
    });
    for (const first of arcs.arcStart.subarray(0, -1)) this.isDropped[placeOf[first]] = 0;
  }

  /** Undefined for a line that never had a length, or a ring that never had an area. */
  redraw({ positions, places, isRing }: Path): Position[] | undefined {
    const kept: number[] = [];
    for (let i = 0; i < places.length; i++) {
      if (!this.isDropped[places[i]] && (i === 0 || places[i] !== places[i - 1])) kept.push(i);
    }
    if (kept.length < 2) return undefined;
    // A ring whose first position is dropped starts at the next one kept.
    if (isRing && kept[0] > 0) kept.push(kept[0]);
    else kept[kept.length - 1] = places.length - 1;
    if (isRing && kept.length < 4) return undefined;
    return kept.map((i) => this.placed(positions[i], places[i]));
  }

  private placed(position: Position, place: number): Position {
    const move = this.moves.get(place);
    return move ? [move[0] + (position[0] - wrapped(position[0])), move[1], ...position.slice(2)] : position;
  }
}
