import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import type { LngLatBounds, Map as MapLibreMap } from 'maplibre-gl';
import { DovetileError } from '../src/core/base/errors.ts';
import type { SourceDiff } from '../src/core/tiler/live/diff.ts';
import type { ChangedFeature } from '../src/core/tiler/live/live-tiler.ts';
import type { TilesetInfo } from '../src/core/tiler/tileset-info.ts';
import { Host } from './host.ts';
import { inputsOf, type SourceData } from './inputs.ts';
import { type Describe, type LiveTileset, offMap } from './live-tileset.ts';
import { inPluginWords } from './messages.ts';
import { loadOptionsOf, type SourceOptions, type SourceSettings, settingsOf } from './options.ts';
import type { MapLibre } from './protocol.ts';
import { withoutProxies } from './without-proxies.ts';
import type { Edit } from './worker/edits.ts';

/** A `Map` of any version of MapLibre. Their own types do not accept each other. */
export type AnyMap = Record<'addSource' | 'getSource' | 'getLayersOrder' | 'on', (...parameters: never[]) => unknown>;

/** The methods that `map.getSource` has too. */
const SHARED_METHODS = [
  'setData',
  'updateData',
  'getData',
  'getBounds',
  'getClusterExpansionZoom',
  'getClusterChildren',
  'getClusterLeaves',
] as const;

/**
 * GeoJSON as a vector source, tiled in a Web Worker. The worker lives while the source is on at least one map. Calls take
 * effect in their order. All but `setData` reject with an `AbortError` while the source is on no map.
 */
export class DovetileSource {
  readonly #settings: SourceSettings;
  readonly #host: Host;
  #describe: Describe;

  /** Throws `BAD_OPTION` on an option that is unknown or out of range. Faults in the data reach the map's `error` event. */
  constructor(maplibre: MapLibre, data: SourceData, options: SourceOptions = {}) {
    if (typeof maplibre?.addProtocol !== 'function') {
      throw new DovetileError(
        'BAD_OPTION',
        "the first argument must be MapLibre: import * as maplibregl from 'maplibre-gl'",
      );
    }
    this.#settings = settingsOf(options);
    this.#describe = this.#describing(data);
    this.#host = new Host(maplibre, this.#settings, {
      methods: Object.fromEntries(SHARED_METHODS.map((name) => [name, this[name].bind(this)])),
      describe: () => this.#describe(),
      keep: (files) => {
        // Its failure is reported if the files are ever read.
        files.catch(() => {});
        this.#describe = async () => {
          const [inputs, options] = await this.#describing(await files)();
          // The files are past these steps already.
          const readOptions = { ...options.readOptions, crs: undefined, swapAxes: false, sourceLayers: undefined };
          return [inputs, { ...options, readOptions, generateId: false }];
        };
      },
    });
  }

  /** Adds the source to a map whose style has loaded, as `map.addSource` does. Several maps share one worker. */
  addTo(map: AnyMap, id: string): this {
    this.#host.add(map as MapLibreMap, id);
    return this;
  }

  /**
   * Replaces the data. The old data shows until the new is ready, and stays if the new is broken. The promise never
   * rejects: it resolves when this data, or that of a later call, has been read or its fault reported.
   */
  async setData(data: SourceData): Promise<void> {
    this.#describe = this.#describing(data);
    const loading = this.#host.tileset?.load(this.#describe, isDownload(data));
    this.#host.announce();
    await loading;
  }

  /**
   * Adds, changes and removes features, as a GeoJSON source does. Name the layer if there are several. A bad diff changes
   * nothing, and reaches the map's `error` event.
   */
  async updateData(diff: SourceDiff, layer?: string): Promise<void> {
    await this.#edit({ diff, layer }).catch((error: Error) => {
      if (this.#host.placements.size === 0) throw error;
      this.#host.report(error);
    });
  }

  /** Moves a vertex in all the features that have it. Rejects, and changes nothing, if `from` is no vertex. */
  moveVertex(from: Position, to: Position): Promise<ChangedFeature[]> {
    return this.#edit({ from, to });
  }

  /** Puts a vertex into the nearest edge, in all the features that have it. Rejects if no edge is near enough. */
  addVertex(position: Position, withinMetres: number): Promise<ChangedFeature[]> {
    return this.#edit({ add: position, withinMetres });
  }

  /** Takes a vertex out of all the features that have it. Rejects for a junction, or if a ring cannot spare it. */
  removeVertex(position: Position): Promise<ChangedFeature[]> {
    return this.#edit({ remove: position });
  }

  async nearestVertex(position: Position, withinMetres: number): Promise<Position | undefined> {
    const copy = withoutProxies(position);
    return this.#tileset.ask((tileset) => tileset.nearestVertex(copy, withinMetres));
  }

  /** The features as edited, before any filter or join. Name the layer if there are several. */
  async getData(layer?: string): Promise<FeatureCollection<Geometry | null>> {
    return this.#tileset.ask((tileset) => tileset.data(layer));
  }

  /** The bounds, layers and counts of the latest data, once it is read. Rejects if it is broken. */
  async getInfo(): Promise<TilesetInfo> {
    const live = this.#tileset;
    const info = await live.ask((tileset) => (live.error ? Promise.reject(live.error) : tileset.info()));
    return { ...info, advice: info.advice.map(inPluginWords), concessions: info.concessions.map(inPluginWords) };
  }

  /** The bounds of the data on show, which are empty if it is. Across the antimeridian, the east lies past 180. */
  async getBounds(): Promise<LngLatBounds> {
    const [placement] = this.#host.placements;
    if (!placement) throw offMap();
    const Bounds = placement.map.getBounds().constructor as typeof LngLatBounds;
    const { features, bounds } = await this.#tileset.ask((tileset) => tileset.info());
    return new Bounds(features > 0 ? bounds : undefined);
  }

  /** The zoom at which a cluster falls apart. */
  async getClusterExpansionZoom(clusterId: number): Promise<number> {
    return this.#tileset.ask((tileset) => tileset.clusterExpansionZoom(clusterId));
  }

  /** The clusters and points into which a cluster falls. */
  async getClusterChildren(clusterId: number): Promise<Feature<Geometry | null>[]> {
    return this.#tileset.ask((tileset) => tileset.clusterChildren(clusterId));
  }

  /** Some of a cluster's points: by default the first ten. */
  async getClusterLeaves(clusterId: number, limit?: number, offset?: number): Promise<Feature<Geometry | null>[]> {
    return this.#tileset.ask((tileset) => tileset.clusterLeaves(clusterId, limit, offset));
  }

  /** Takes the source and the layers that draw it off every map, and ends the worker. */
  remove(): void {
    this.#host.remove();
  }

  get #tileset(): LiveTileset {
    if (this.#host.tileset) return this.#host.tileset;
    throw offMap();
  }

  async #edit(edit: Edit): Promise<ChangedFeature[]> {
    // A copy, since the caller may change its objects while the edit waits.
    const editing = this.#tileset.edit(withoutProxies(edit));
    this.#host.announce();
    return editing;
  }

  #describing(data: SourceData): Describe {
    const baseUrl = document.baseURI;
    return async () => [inputsOf(data, baseUrl), loadOptionsOf(this.#settings, this.#host.pixelRatio, baseUrl)];
  }
}

function isDownload(data: SourceData): boolean {
  try {
    return inputsOf(data, document.baseURI).some((input) => 'url' in input);
  } catch {
    // The load reports this in its turn.
    return false;
  }
}
