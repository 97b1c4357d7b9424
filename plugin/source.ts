import type { Map as MapLibreMap, VectorSourceSpecification } from 'maplibre-gl';
import { DovetileError } from '../src/core/base/errors.ts';
import { type CheckedOptions, checkOptions, type TileOptions } from '../src/core/base/options.ts';
import { MAX_ZOOM } from '../src/core/base/zoom-set.ts';
import { describeNotices } from '../src/core/source/notices.ts';
import type { TilesetInfo } from '../src/core/tiler/tileset-info.ts';
import { inputsOf, type SourceData } from './inputs.ts';
import { LiveTileset } from './live-tileset.ts';
import { type Owner, Placement } from './placement.ts';
import { closeEndpoint, type MapLibre, newKey, openEndpoint, urlOf } from './protocol.ts';
import type { Loaded } from './worker/tileset.ts';

export interface SourceOptions extends TileOptions {
  /** The last zoom that has tiles of its own. Default 24, so that MapLibre never stretches a tile past it. */
  maxZoom?: number;
  /** Device pixels to a map pixel. By default it follows the map's. */
  pixelRatio?: number;
  /** The property that feature state takes as the id, or one for each layer. A text id is the property `id`. */
  promoteId?: VectorSourceSpecification['promoteId'];
  /** Replaces each feature's id with its place in its layer, from 0. */
  generateId?: boolean;
  attribution?: string;
  /** Headers, credentials and the like, for data given by URL. */
  fetchOptions?: Omit<RequestInit, 'signal' | 'body' | 'window'>;
  /** Where the page serves `dovetile/maplibre/worker`, if its Content Security Policy forbids `blob:` workers. */
  workerUrl?: string | URL;
}

/** GeoJSON as a vector source, tiled in a Web Worker. The worker lives while the source is on at least one map. */
export class DovetileSource {
  readonly #maplibre: MapLibre;
  readonly #options: SourceOptions;
  readonly #tileOptions: CheckedOptions;
  readonly #key = newKey();
  readonly #placements = new Set<Placement>();
  #data: { given: SourceData; baseUrl: string };
  #tileset?: LiveTileset;
  #pixelRatio = 1;
  #revision = 0;
  /** Lets MapLibre have the TileJSON that it waits for. Undefined once the first load is over. */
  #endFirstLoad?: () => void;

  readonly #owner: Owner = {
    owns: (url) => url.startsWith(urlOf(this.#key, '')),
    onFrame: () => this.#updateMaps(),
    onGone: (placement) => {
      this.#forget(placement);
      // A handler of `style.load` may be about to add the source to the new style.
      setTimeout(() => this.#placements.size === 0 && this.#stop());
    },
  };

  /** Throws `BAD_OPTION` on an option out of range. Faults in the data reach the map's `error` event. */
  constructor(maplibre: MapLibre, data: SourceData, options: SourceOptions = {}) {
    if (typeof maplibre?.addProtocol !== 'function') {
      throw new DovetileError(
        'BAD_OPTION',
        "the first argument must be MapLibre: import * as maplibregl from 'maplibre-gl'",
      );
    }
    this.#maplibre = maplibre;
    this.#options = { ...options };
    this.#tileOptions = checkOptions({ ...options, maxZoom: options.maxZoom ?? MAX_ZOOM });
    this.#data = { given: data, baseUrl: document.baseURI };
  }

  /** Adds the source to a map whose style has loaded, as `map.addSource` does. Several maps share one worker. */
  addTo(map: MapLibreMap, id: string): this {
    const placement = new Placement(map, id, this.#owner);
    const { promoteId, attribution } = this.#options;
    const extras = { ...(promoteId && { promoteId }), ...(attribution && { attribution }) };
    try {
      // A style that was copied or carried over has the source already.
      if (!placement.source) map.addSource(id, { type: 'vector', url: this.#url, ...extras });
    } catch (error) {
      placement.stopListening();
      throw error;
    }
    for (const old of this.#placements) if (old.map === map && old.id === id) this.#forget(old);
    this.#placements.add(placement);
    if (!this.#tileset) this.#start();
    else if (!this.#tileset.info && !this.#endFirstLoad) this.#load();
    return this;
  }

  /**
   * Replaces the data. The old data shows until the new is ready, and stays if the new is broken. The promise never
   * rejects: it resolves when this data, or that of a later call, has been read or its fault reported.
   */
  async setData(data: SourceData): Promise<void> {
    this.#data = { given: data, baseUrl: document.baseURI };
    await this.#load();
  }

  /** The bounds, layers and counts of the latest data, once it is read. Rejects if it is broken, or on no map. */
  async getInfo(): Promise<TilesetInfo> {
    const tileset = this.#tileset;
    await tileset?.settled;
    if (tileset?.info && !tileset.error) return tileset.info;
    throw tileset?.error ?? new DOMException('The source is on no map', 'AbortError');
  }

  /** Takes the source and the layers that draw it off every map, and ends the worker. */
  remove(): void {
    for (const placement of this.#placements) {
      this.#forget(placement);
      placement.removeFromStyle();
    }
    this.#stop();
  }

  get #url(): string {
    return urlOf(this.#key, this.#revision);
  }

  #start(): void {
    const tileset = new LiveTileset(
      { onLoad: (loaded) => this.#onLoad(loaded), onError: (error) => this.#onError(error) },
      this.#options.workerUrl,
    );
    const firstLoad = new Promise<void>((resolve) => {
      this.#endFirstLoad = resolve;
    });
    const { minZoom: minzoom, maxZoom: maxzoom } = this.#tileOptions;
    openEndpoint(this.#maplibre, this.#key, {
      async tileJson(tileUrl) {
        await firstLoad;
        // No bounds: MapLibre would cut off a stroke or a symbol that reaches into a tile beyond them.
        const layers = tileset.info?.layers.map(({ name, fields }) => ({ id: name, fields }));
        return { tilejson: '3.0.0', tiles: [tileUrl], minzoom, maxzoom, ...(layers && { vector_layers: layers }) };
      },
      tile: (address, signal) => tileset.tile(address, this.#pixelRatio, signal),
    });
    this.#tileset = tileset;
    this.#pixelRatio = this.#wantedPixelRatio();
    this.#load();
  }

  #stop(): void {
    if (!this.#tileset) return;
    closeEndpoint(this.#key);
    this.#tileset.close();
    this.#tileset = undefined;
    this.#releaseTileJson();
    this.#revision++;
  }

  #load(): Promise<void> | undefined {
    const { given, baseUrl } = this.#data;
    const { generateId, fetchOptions } = this.#options;
    return this.#tileset?.load(() => [
      inputsOf(given, baseUrl),
      {
        tileOptions: { ...this.#tileOptions, pixelRatio: this.#pixelRatio },
        generateId,
        fetchOptions: fetchOptions && { ...fetchOptions, headers: [...new Headers(fetchOptions.headers)] },
      },
    ]);
  }

  #onLoad({ info, warnings }: Loaded): void {
    // Whoever sets promoteId has seen to the ids.
    const notices = this.#options.promoteId ? { ...info.notices, idAsProperty: 0, idLeftOut: 0 } : info.notices;
    const [first] = this.#placements;
    for (const warning of [...warnings, ...describeNotices(notices)]) {
      console.warn(`Dovetile source "${first?.id}": ${warning}`);
    }
    if (this.#endFirstLoad) this.#releaseTileJson();
    else this.#revision++;
    this.#updateMaps();
  }

  #onError(error: Error): void {
    this.#releaseTileJson();
    for (const placement of [...this.#placements]) placement.report(error);
  }

  #releaseTileJson(): void {
    this.#endFirstLoad?.();
    this.#endFirstLoad = undefined;
  }

  #updateMaps(): void {
    const pixelRatio = this.#wantedPixelRatio();
    if (pixelRatio !== this.#pixelRatio) this.#revision++;
    this.#pixelRatio = pixelRatio;
    for (const placement of this.#placements) placement.show(this.#url);
  }

  /** The finest of the maps' ratios serves them all. Never under 1, so that the promise holds in map pixels too. */
  #wantedPixelRatio(): number {
    return this.#options.pixelRatio ?? Math.max(1, ...Array.from(this.#placements, ({ map }) => map.getPixelRatio()));
  }

  #forget(placement: Placement): void {
    placement.stopListening();
    this.#placements.delete(placement);
  }
}
