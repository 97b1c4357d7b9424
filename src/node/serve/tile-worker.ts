// The threads that prepare a served source's zooms and draw its tiles.

import type { Store } from '../../core/tile/tile-run.ts';
import { OnDemandTiler } from '../../core/tiler/on-demand.ts';
import { prepareZoom } from '../../core/tiler/prepare-zoom.ts';
import type { SharedTiling, SharedZoom } from '../../core/tiler/sharing.ts';
import { openTiling, shareZoom } from '../../core/tiler/sharing.ts';
import type { Tiling } from '../../core/tiler/tiling.ts';
import type { TileFormat } from '../archive/output-options.ts';
import { tileStorer } from '../archive/store-tile.ts';
import { offerTasks } from '../system/thread.ts';

export interface TileSetup {
  shared: SharedTiling;
  tileFormat: TileFormat;
}

interface DrawTask {
  zoom: number;
  x: number;
  y: number;
  prepared?: SharedZoom;
}

export class TileTasks {
  private readonly tiling: Tiling;
  private readonly tiles: OnDemandTiler;
  private readonly store: Promise<Store>;

  constructor({ shared, tileFormat }: TileSetup) {
    this.tiling = openTiling(shared);
    this.tiles = new OnDemandTiler(this.tiling);
    this.tiles.getReady();
    this.store = tileStorer({ tileFormat, gzip: true, compact: this.tiling.settings.compact });
  }

  async prepare({ zoom, thinnedPoints }: { zoom: number; thinnedPoints?: Uint8Array }): Promise<SharedZoom> {
    const { tiling } = this;
    return shareZoom(prepareZoom(tiling, zoom, await this.store, thinnedPoints), tiling.topology);
  }

  /** The gzipped tile, or undefined if it is empty. Preparing a whole zoom is left to others. */
  async draw({ zoom, x, y, prepared }: DrawTask): Promise<Uint8Array | undefined | 'needs its zoom'> {
    const store = await this.store;
    if (prepared) this.tiles.adopt(prepared);
    if (!this.tiles.isAtHand(zoom, x, y)) return 'needs its zoom';
    const mvt = this.tiles.bytes(zoom, x, y);
    return mvt && store(mvt);
  }
}

offerTasks((setup: TileSetup) => new TileTasks(setup));
