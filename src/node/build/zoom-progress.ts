import { zxyToTileId } from 'pmtiles';
import { FloatList } from '../../core/base/lists.ts';
import type { TileRun } from '../../core/tile/tile-run.ts';

/** Far more than a percentage needs, and a zoom may have millions of runs. */
const MOST_SAMPLES = 4096;

/**
 * Estimates how far a zoom has come before its tiles can be counted. On the Hilbert curve, children follow the order
 * of their parents, so the share of the zoom above that has been passed is a good guess.
 */
export class ZoomProgress {
  /** Where every `stride`th run starts on the curve, from 0 to 1. */
  private above = new FloatList();
  private current = new FloatList();
  private stride = 1;
  private runs = 0;
  private passed = 0;
  private firstTileId = 0;

  startZoom(zoom: number): void {
    this.above = this.current;
    this.current = new FloatList();
    this.stride = 1;
    this.runs = 0;
    this.passed = 0;
    this.firstTileId = zxyToTileId(zoom, 0, 0);
  }

  fractionAt({ zoom, tileId }: Pick<TileRun, 'zoom' | 'tileId'>): number {
    const { above } = this;
    const position = (tileId - this.firstTileId) / 4 ** zoom;
    if (this.runs++ % this.stride === 0) this.sample(position);
    while (this.passed + 1 < above.length && above.data[this.passed + 1] <= position) this.passed++;
    return above.length > 0 ? this.passed / above.length : position;
  }

  private sample(position: number): void {
    const { current } = this;
    if (current.length === MOST_SAMPLES) {
      current.length /= 2;
      for (let i = 0; i < current.length; i++) current.data[i] = current.data[2 * i];
      this.stride *= 2;
    }
    current.push(position);
  }
}
