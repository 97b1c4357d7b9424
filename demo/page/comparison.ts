import { proxy, type Remote } from 'comlink';
import type { TileReader } from '../analysis/tile-reader.ts';
import { type Position, SIDES, type Side } from '../model.ts';
import type { Algorithm } from './address.ts';
import type { Dataset } from './dataset.ts';
import { drawCloseup } from './draw-closeup.ts';
import { markFiguresStale, showBound, showFigures } from './figures.ts';
import { latestOnly } from './latest-only.ts';
import type { Lens, Sights } from './lens.ts';
import { type Maps, tilesInView, tileZoomOf } from './maps.ts';
import { showProblem } from './notices.ts';
import { type MountedTiler, mountBaseline, mountDovetile } from './tilers.ts';

/** More than any place on a large screen is from the nearest of the magnifier's probes. */
const PROBE_REACH_PIXELS = 300;

/** One dataset, tiled both ways with one choice of algorithm: on the maps, in the figures and in the magnifier. */
export class Comparison {
  readonly measure = latestOnly(
    (isLatest) => this.measureView(isLatest),
    (error) => this.report(error),
  );
  readonly magnify = latestOnly(
    () => this.drawCloseups(),
    (error) => this.report(error),
  );
  private readonly maps: Maps;
  private readonly lens: Lens;
  private readonly dataset: Dataset;
  private readonly onMeasured: (sights: Sights) => void;
  private readonly tilers: Record<Side, MountedTiler>;
  private readonly readers: Promise<Remote<TileReader>>[];
  private measuredTiles = '';
  private cracks: Position[] = [];
  private isClosed = false;

  constructor(maps: Maps, lens: Lens, dataset: Dataset, algorithm: Algorithm, onMeasured: (sights: Sights) => void) {
    this.maps = maps;
    this.lens = lens;
    this.dataset = dataset;
    this.onMeasured = onMeasured;
    this.tilers = {
      baseline: mountBaseline(maps.baseline, dataset),
      dovetile: mountDovetile(maps.dovetile, dataset, algorithm),
    };
    this.readers = SIDES.map((side) => {
      const { fetchTile, limitPixels } = this.tilers[side];
      return dataset.analysis.readerOf(proxy(fetchTile), limitPixels);
    });
    showBound(this.tilers.dovetile.limitPixels);
    this.measure();
  }

  close(): void {
    this.isClosed = true;
    for (const side of SIDES) this.tilers[side].remove();
  }

  private async measureView(isLatest: () => boolean): Promise<void> {
    const tiles = tilesInView(this.maps.baseline);
    if (JSON.stringify(tiles) !== this.measuredTiles) {
      markFiguresStale(true);
      const [baseline, dovetile] = await Promise.all(this.readers.map(async (reader) => (await reader).measure(tiles)));
      if (this.isClosed) return;
      showFigures({ baseline, dovetile }, tiles);
      this.measuredTiles = JSON.stringify(tiles);
      this.cracks = [...baseline.cracks, ...dovetile.cracks].map(({ position }) => position);
    }
    const zoom = this.maps.baseline.getZoom();
    const outlines = await this.dataset.analysis.outlinesNear(this.lens.probes(), zoom, PROBE_REACH_PIXELS);
    if (this.isClosed) return;
    if (isLatest()) markFiguresStale(false);
    this.onMeasured({ cracks: this.cracks, outlines });
  }

  private async drawCloseups(): Promise<void> {
    const [position, zoom] = [this.lens.position, tileZoomOf(this.maps.baseline)];
    const closeups = await Promise.all(this.readers.map(async (reader) => (await reader).magnify(position, zoom)));
    if (!this.isClosed) for (const [n, side] of SIDES.entries()) drawCloseup(side, closeups[n]);
  }

  /** Closing fails whatever was under way. */
  private report(error: unknown): void {
    if (!this.isClosed) showProblem(error);
  }
}
