import { zxyToTileId } from 'pmtiles';
import { FloatList } from '../geometry/lists.ts';
import type { TileRun } from '../tileset-info.ts';

/**
 * Estimates how far a zoom has come before its tiles can be counted. On the Hilbert curve, children follow the order
 * of their parents, so the share of the zoom above that has been passed is a good guess.
 */
export class ZoomProgress {
  /** Where each run starts on the curve, from 0 to 1. */
  private above = new FloatList();
  private current = new FloatList();
  private passed = 0;
  private firstTileId = 0;

  startZoom(zoom: number): void {
    this.above = this.current;
    this.current = new FloatList();
    this.passed = 0;
    this.firstTileId = zxyToTileId(zoom, 0, 0);
  }

  fractionAt({ zoom, tileId }: TileRun): number {
    const { above } = this;
    const position = (tileId - this.firstTileId) / 4 ** zoom;
    this.current.push(position);
    while (this.passed + 1 < above.length && above.data[this.passed + 1] <= position) this.passed++;
    return above.length > 0 ? this.passed / above.length : position;
  }
}
