import type { TileAddress } from './worker/tileset.ts';

/** What MapLibre 4, 5 and 6 have in common of a tile, and of a vector source. */
export interface MapTile {
  tileID: { canonical: { z: number; x: number; y: number } };
  state: string;
  /** The worker that has the tile's bytes. Without one, the source fetches them. */
  actor?: unknown;
  aborted?: boolean;
}

export interface MapSource {
  url: string;
  tiles: string[];
  maxzoom: number;
  vectorLayerIds?: string[];
  loaded(): boolean;
  loadTile(tile: MapTile): Promise<unknown>;
  unloadTile(tile: MapTile): unknown;
  fire(type: string, properties: object): unknown;
}

/** A tile that a map shows, has cached or waits for. */
export interface HeldTile {
  address: TileAddress;
  /** Whether the data has changed there since the tile's bytes were last asked for. */
  isStale: boolean;
  loading?: Promise<unknown>;
  /** The one load that follows, however often it is asked for meanwhile. */
  next?: Promise<unknown>;
}

/**
 * Stands between one of MapLibre's vector sources and the map, to fetch again just the tiles that are stale while the
 * old ones stay on show. No public method does that. `setUrl` blanks the map in version 4, is lost if the style changes
 * in the same frame, and like `refreshTiles` keeps a tile that is on its way. So staleness is kept with each tile, and
 * acted on whenever MapLibre loads it, for whatever reason.
 */
export class TileReloader {
  readonly source: MapSource;
  readonly tiles = new Map<MapTile, HeldTile>();
  private readonly hasTileJson: () => boolean;
  private readonly loadTile: MapSource['loadTile'];
  private fetches = 0;
  private isRefreshing = false;

  /** While `isBusy`, the source does not count as loaded. */
  constructor(source: MapSource, isBusy: () => boolean) {
    this.source = source;
    this.hasTileJson = source.loaded.bind(source);
    this.loadTile = source.loadTile.bind(source);
    const unloadTile = source.unloadTile.bind(source);
    source.loaded = () => this.hasTileJson() && !isBusy() && ![...this.tiles.values()].some(({ next }) => next);
    source.loadTile = (tile) => this.load(tile);
    source.unloadTile = (tile) => {
      this.tiles.delete(tile);
      return unloadTile(tile);
    };
  }

  /** Fires the event with which a GeoJSON source starts a change. */
  announce(): void {
    if (this.hasTileJson()) this.source.fire('dataloading', { dataType: 'source' });
  }

  /** Has the map empty its cache of tiles out of view, and fetch the stale ones in view. Give the layers of new data. */
  refresh(layers?: string[]): void {
    const { source } = this;
    if (!this.hasTileJson()) return;
    if (layers) {
      source.vectorLayerIds = layers;
      source.fire('data', { dataType: 'source', sourceDataType: 'metadata' });
    }
    this.isRefreshing = true;
    try {
      source.fire('data', { dataType: 'source', sourceDataType: 'content' });
    } finally {
      this.isRefreshing = false;
    }
  }

  private load(tile: MapTile): Promise<unknown> {
    const held = this.tiles.get(tile) ?? this.hold(tile);
    if (this.isRefreshing && !held.isStale) {
      if (held.loading) return held.next ?? held.loading;
      tile.state = 'loaded';
      return Promise.resolve({ unmodified: true });
    }
    if (!held.loading) return this.start(tile, held);
    // Two loads of one tile at once could end in either order.
    const startNext = (): unknown => {
      held.next = undefined;
      return tile.aborted || this.start(tile, held);
    };
    held.next ??= held.loading.then(startNext, startNext);
    return held.next;
  }

  private hold(tile: MapTile): HeldTile {
    const { z, x, y } = tile.tileID.canonical;
    // Past the last zoom, a tile is cut from one of that zoom.
    const past = Math.max(0, z - this.source.maxzoom);
    const held: HeldTile = { address: [z - past, x >> past, y >> past], isStale: true };
    this.tiles.set(tile, held);
    return held;
  }

  private start(tile: MapTile, held: HeldTile): Promise<unknown> {
    if (tile.state === 'loaded') tile.state = 'reloading';
    if (held.isStale) {
      held.isStale = false;
      tile.actor = undefined;
      // MapLibre remembers by URL the tiles that it cuts.
      this.source.tiles = [`${this.source.url}.${this.fetches++}/{z}/{x}/{y}`];
    }
    held.loading = this.loadTile(tile).finally(() => {
      held.loading = undefined;
    });
    return held.loading;
  }
}
