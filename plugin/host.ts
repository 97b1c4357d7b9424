import type { Map as MapLibreMap } from 'maplibre-gl';
import { describeNotices } from '../src/core/source/notices.ts';
import { type Describe, LiveTileset } from './live-tileset.ts';
import { inPluginWords } from './messages.ts';
import type { SourceSettings } from './options.ts';
import { type Owner, Placement } from './placement.ts';
import { closeEndpoint, type MapLibre, newKey, openEndpoint, urlOf } from './protocol.ts';
import type { HeldTile } from './tile-reloader.ts';
import type { Loaded } from './worker/tileset.ts';

export interface Guest {
  /** What `map.getSource` gains. */
  methods: object;
  /** The latest data, for a worker that starts. */
  describe: Describe;
  /** The worker is ending, and these files are its data as edited. */
  keep(files: Promise<Record<string, Blob>>): void;
}

/** Keeps a source on its maps: a worker while there is any, and each map's tiles in step with the data. */
export class Host {
  readonly placements = new Set<Placement>();
  tileset?: LiveTileset;
  pixelRatio = 1;
  private readonly maplibre: MapLibre;
  private readonly settings: SourceSettings;
  private readonly guest: Guest;
  private readonly owner: Owner;
  private readonly key = newKey();
  private revision = 0;
  /** Lets MapLibre have the TileJSON that it waits for. */
  private releaseTileJson?: () => void;

  constructor(maplibre: MapLibre, settings: SourceSettings, guest: Guest) {
    this.maplibre = maplibre;
    this.settings = settings;
    this.guest = guest;
    this.owner = {
      methods: guest.methods,
      owns: (url) => url.startsWith(urlOf(this.key, '')),
      isBusy: () => this.tileset?.isBusy ?? false,
      onFrame: () => this.followPixelRatio(),
      onGone: (placement) => {
        this.forget(placement);
        // A handler of `style.load` may be about to add the source to the new style.
        setTimeout(() => this.placements.size === 0 && this.stop());
      },
    };
  }

  add(map: MapLibreMap, id: string): void {
    const known = [...this.placements].find((placement) => placement.map === map && placement.id === id);
    const placement = known ?? new Placement(map, id, this.owner);
    this.placements.add(placement);
    // First, since MapLibre before 5.21 asks for the TileJSON within `addSource`.
    const tileset = this.tileset ?? this.start();
    const { promoteId, attribution } = this.settings;
    const extras = { ...(promoteId && { promoteId }), ...(attribution && { attribution }) };
    try {
      // A style that was copied or carried over has the source already.
      if (!placement.source) map.addSource(id, { type: 'vector', url: urlOf(this.key, this.revision), ...extras });
    } catch (error) {
      if (!known) this.forget(placement);
      if (this.placements.size === 0) this.stop();
      throw error;
    }
    placement.adopt();
    this.followPixelRatio();
    if (!tileset.loaded && !tileset.isBusy) tileset.load(this.guest.describe, false);
  }

  remove(): void {
    for (const placement of this.placements) {
      this.forget(placement);
      placement.removeFromStyle();
    }
    this.stop();
  }

  /** Tells the maps that the data is about to change. */
  announce(): void {
    for (const { reloader } of this.placements) reloader?.announce();
  }

  report(error: Error): void {
    for (const placement of [...this.placements]) placement.report(error);
  }

  private start(): LiveTileset {
    const tileset = new LiveTileset(
      {
        heldTiles: () => this.heldTiles(),
        onLoad: (loaded) => this.onLoad(loaded),
        onEdit: () => this.refresh(),
        onLoadError: (error) => {
          this.releaseTileJson?.();
          this.refresh();
          this.report(error);
        },
        onTileError: (error) => this.report(error),
      },
      this.settings.workerUrl,
    );
    const firstLoad = new Promise<void>((resolve) => {
      this.releaseTileJson = resolve;
    });
    const { minZoom: minzoom, maxZoom: maxzoom } = this.settings.tileOptions;
    openEndpoint(this.maplibre, this.key, {
      async tileJson(tileUrl) {
        await firstLoad;
        // No bounds: MapLibre would cut off a stroke or a symbol that reaches into a tile beyond them.
        const layers = tileset.loaded?.layers.map(({ name, fields }) => ({ id: name, fields }));
        return { tilejson: '3.0.0', tiles: [tileUrl], minzoom, maxzoom, ...(layers && { vector_layers: layers }) };
      },
      tile: (address, signal) => tileset.tile(address, this.pixelRatio, signal),
    });
    this.tileset = tileset;
    return tileset;
  }

  private stop(): void {
    if (!this.tileset) return;
    closeEndpoint(this.key);
    const files = this.tileset.close();
    if (files) this.guest.keep(files);
    this.tileset = undefined;
    this.releaseTileJson?.();
    this.revision++;
  }

  private onLoad({ layers, notices, warnings }: Loaded): void {
    // Whoever sets promoteId has seen to the ids.
    const counts = this.settings.promoteId ? { ...notices, idAsProperty: 0, idLeftOut: 0 } : notices;
    const [first] = this.placements;
    for (const warning of [...warnings, ...describeNotices(counts)]) {
      console.warn(`Dovetile source "${first?.id}": ${inPluginWords(warning)}`);
    }
    this.releaseTileJson?.();
    this.refreshAll(layers.map(({ name }) => name));
  }

  /** The finest of the maps' ratios serves them all. Never under 1, so that the promise holds in map pixels too. */
  private followPixelRatio(): void {
    const ofMaps = Array.from(this.placements, ({ map }) => map.getPixelRatio());
    const pixelRatio = this.settings.pixelRatio ?? Math.max(1, ...ofMaps);
    if (pixelRatio === this.pixelRatio) return;
    this.pixelRatio = pixelRatio;
    this.refreshAll();
  }

  private heldTiles(): HeldTile[] {
    return [...this.placements].flatMap(({ reloader }) => [...(reloader?.tiles.values() ?? [])]);
  }

  private refreshAll(layers?: string[]): void {
    for (const tile of this.heldTiles()) tile.isStale = true;
    this.refresh(layers);
  }

  private refresh(layers?: string[]): void {
    for (const { reloader } of [...this.placements]) reloader?.refresh(layers);
  }

  private forget(placement: Placement): void {
    placement.stopListening();
    this.placements.delete(placement);
  }
}
