// The threads that prepare a served source's zooms and draw its tiles.

import type { Store } from '../../core/tile/tile-run.ts';
import { OnDemandTiler } from '../../core/tiler/on-demand.ts';
import { prepareZoom } from '../../core/tiler/prepare-zoom.ts';
import type { SharedTiling, SharedZoom } from '../../core/tiler/sharing.ts';
import { openTiling, shareZoom } from '../../core/tiler/sharing.ts';
import type { TileFormat } from '../archive/output-options.ts';
import { tileStorer } from '../archive/store-tile.ts';
import { offerTasks } from '../system/thread.ts';

export interface TileSetup {
  shared: SharedTiling;
  tileFormat: TileFormat;
}

export class TileTasks {
  private readonly tiles: OnDemandTiler;
  private readonly store: Promise<Store>;

  constructor({ shared, tileFormat }: TileSetup) {
    this.tiles = new OnDemandTiler(openTiling(shared));
    this.store = tileStorer({ tileFormat, gzip: true });
  }

  async prepare({ zoom, thinnedPoints }: { zoom: number; thinnedPoints?: Uint8Array }): Promise<SharedZoom> {
    const { tiling } = this.tiles;
    return shareZoom(prepareZoom(tiling, zoom, await this.store, thinnedPoints), tiling.topology);
  }

  /** The gzipped tile, or undefined if it is empty. */
  async draw({ prepared, x, y }: { prepared: SharedZoom; x: number; y: number }): Promise<Uint8Array | undefined> {
    const store = await this.store;
    this.tiles.adopt(prepared);
    const mvt = this.tiles.bytes(prepared.precision.zoom, x, y);
    return mvt && store(mvt);
  }
}

offerTasks((setup: TileSetup) => new TileTasks(setup));
