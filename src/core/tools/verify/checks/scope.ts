import { WORLD } from '../../../source/mercator.ts';
import type { Point } from '../measure/segment.ts';

/** The tiles of a zoom that are checked, where those are not all. The others are unknown, not empty. */
export class Scope {
  private readonly tiles: number;
  private readonly isWanted: (x: number, y: number) => boolean;

  constructor(zoom: number, isWanted: (x: number, y: number) => boolean) {
    this.tiles = 2 ** zoom;
    this.isWanted = isWanted;
  }

  /** Past the antimeridian, the world repeats. Past the poles, the last row stands in. */
  has(x: number, y: number): boolean {
    const { tiles } = this;
    return this.isWanted(((x % tiles) + tiles) % tiles, Math.max(0, Math.min(tiles - 1, y)));
  }

  /** Whether all tiles within reach of a point are checked. */
  surrounds([x, y]: Point, reach = 0): boolean {
    const tileOf = (at: number): number => Math.floor((at / WORLD) * this.tiles);
    for (let column = tileOf(x - reach); column <= tileOf(x + reach); column++) {
      for (let row = tileOf(y - reach); row <= tileOf(y + reach); row++) if (!this.has(column, row)) return false;
    }
    return true;
  }
}
