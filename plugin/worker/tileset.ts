import { transfer } from 'comlink';
import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import { refuse } from '../../src/core/base/option-kinds.ts';
import type { LongEdges } from '../../src/core/base/options.ts';
import { type Outcome, outcomeOf } from '../../src/core/base/outcome.ts';
import { narrowBounds } from '../../src/core/source/narrow-bounds.ts';
import { type ChangedFeature, LiveTiler } from '../../src/core/tiler/live/live-tiler.ts';
import type { TilesetInfo } from '../../src/core/tiler/tileset-info.ts';
import { applyEdits, type Edit } from './edits.ts';
import { type Input, type LoadOptions, readInputs } from './read-inputs.ts';

export type TileAddress = [zoom: number, x: number, y: number];

export interface TilesetOptions extends LoadOptions {
  promoteId?: string | Record<string, string>;
}

export interface Loaded extends Pick<TilesetInfo, 'layers' | 'notices'> {
  warnings: string[];
}

export interface Edited {
  outcomes: Outcome<ChangedFeature[]>[];
  /** Which of the given tiles may have changed. */
  touched: Set<number>;
}

type Answer<Result> = Promise<Outcome<Result>>;

/** Those of empty data, so that a map can be fitted to them. */
const WORLD_BOUNDS: TilesetInfo['bounds'] = [-180, -85.0511288, 180, 85.0511288];

/** What the worker offers: the last data that could be read, its tiles and its edits. The page loads before it asks. */
export class Tileset {
  private tiler!: LiveTiler;
  private longEdges?: LongEdges;
  private reading?: AbortController;

  load(inputs: Input[], options: TilesetOptions): Answer<Loaded> {
    return outcomeOf(async () => {
      this.reading = new AbortController();
      const warnings: string[] = [];
      const { data, shaper } = await readInputs(inputs, options, this.reading.signal, (text) => warnings.push(text));
      this.tiler = new LiveTiler(data, options.tileOptions, { shaper, promoteId: options.promoteId });
      this.longEdges = options.tileOptions.longEdges;
      const { layers, notices } = this.tiler.info;
      return { layers, notices, warnings: [...warnings, ...this.tiler.warnings] };
    });
  }

  /** Makes a `load` that is still reading fail at once. */
  stopReading(): void {
    this.reading?.abort();
  }

  /** The tile as MVT. An empty tile has no bytes. */
  tile(address: TileAddress, pixelRatio: number): ArrayBuffer {
    this.tiler.setPixelRatio(pixelRatio);
    // The copy has a buffer of its own to give away.
    const { buffer } = new Uint8Array(this.tiler.bytes(...address) ?? []);
    return transfer(buffer, [buffer]);
  }

  async edit(edits: Edit[], tiles: TileAddress[]): Promise<Edited> {
    const touched = new Set<number>();
    const outcomes = await applyEdits(this.tiler, edits, (change) => {
      for (const [n, address] of tiles.entries()) if (!touched.has(n) && change.touches(...address)) touched.add(n);
    });
    return { outcomes, touched };
  }

  info(): Answer<TilesetInfo> {
    return outcomeOf(() => {
      const { info } = this.tiler;
      if (info.bounds[0] > info.bounds[2]) return { ...info, bounds: WORLD_BOUNDS };
      const geometries = this.tiler.data().flatMap(([, features]) => features.map(({ geometry }) => geometry));
      return { ...info, bounds: narrowBounds(info.bounds, geometries, this.longEdges) };
    });
  }

  data(layer?: string): Answer<FeatureCollection<Geometry | null>> {
    return outcomeOf(() => {
      const layers = this.tiler.data();
      const found = layers.find(([name]) => (layer === undefined ? layers.length === 1 : name === layer));
      if (!found) refuse('the layer', layer, `one of ${layers.map(([name]) => `"${name}"`).join(', ')}`);
      return { type: 'FeatureCollection', features: found[1] };
    });
  }

  /** Each layer as GeoJSON. A Blob crosses to the page without a copy, and outlives the worker. */
  files(): Answer<Record<string, Blob>> {
    const fileOf = (features: object[]): Blob => {
      const texts = features.map((feature, n) => (n > 0 ? ',' : '') + JSON.stringify(feature));
      // The byte-order mark overrules the option `encoding`.
      return new Blob(['\uFEFF{"type":"FeatureCollection","features":[', ...texts, ']}']);
    };
    return outcomeOf(() => Object.fromEntries(this.tiler.data().map(([name, features]) => [name, fileOf(features)])));
  }

  nearestVertex(position: Position, withinMetres: number): Answer<Position | undefined> {
    return outcomeOf(() => this.tiler.nearestVertex(position, withinMetres));
  }

  clusterExpansionZoom(id: number): Answer<number> {
    return outcomeOf(() => this.tiler.clusterExpansionZoom(id));
  }

  clusterChildren(id: number): Answer<Feature<Geometry | null>[]> {
    return outcomeOf(() => this.tiler.clusterChildren(id));
  }

  clusterLeaves(id: number, limit?: number, offset?: number): Answer<Feature<Geometry | null>[]> {
    return outcomeOf(() => this.tiler.clusterLeaves(id, limit, offset));
  }
}
