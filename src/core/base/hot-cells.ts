import { CELL_RADIUS, cellOf, passesCell } from './cells.ts';
import type { FloatList } from './lists.ts';
import { PointGrid } from './point-grid.ts';

const SEARCH_RADIUS = CELL_RADIUS + 0.01;

/** The cells that snap rounding routes segments through, given by their centres. */
export class HotCells {
  readonly xy: Float64Array;
  readonly grid: PointGrid;

  constructor(xy: Float64Array, grid = new PointGrid(xy)) {
    this.xy = xy;
    this.grid = grid;
  }

  /** Appends, in no set order, the hot cells that a-b passes between the cells of its two ends. */
  collect(ax: number, ay: number, bx: number, by: number, passed: FloatList): void {
    const { xy, grid } = this;
    const near = grid.near(ax, ay, bx, by, SEARCH_RADIUS);
    for (let n = 0; n < near.length; n++) {
      const x = xy[2 * near.data[n]];
      const y = xy[2 * near.data[n] + 1];
      if ((x === cellOf(ax) && y === cellOf(ay)) || (x === cellOf(bx) && y === cellOf(by))) continue;
      if (passesCell(ax, ay, bx, by, x, y)) passed.pushPair(x, y);
    }
  }
}

export const NO_CELLS = new HotCells(new Float64Array(0));
