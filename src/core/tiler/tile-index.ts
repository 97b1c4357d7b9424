import { checkOptions, type TileOptions } from '../base/options.ts';
import { MAX_ZOOM } from '../base/zoom-set.ts';
import type { JoinReport } from '../source/features/join/report.ts';
import { withoutLayerTables } from '../source/features/join-plans.ts';
import type { FeatureOptions } from '../source/features/options.ts';
import { shapedSourceOf } from '../source/features/shaped-source.ts';
import type { Layers } from '../source/source-of-geojson.ts';
import type { Tile } from '../tile/plain-tile.ts';
import { OnDemandTiler } from './on-demand.ts';
import { createTiler } from './tiler.ts';
import type { TilesetInfo } from './tileset-info.ts';

export interface TileIndexOptions extends Omit<TileOptions, 'layers'>, FeatureOptions {}

/** Tiles on demand from GeoJSON in memory. It can stand in for geojson-vt. */
export class TileIndex {
  readonly info: TilesetInfo;
  /** How each joined table matched the features. */
  readonly joins: JoinReport[];
  /** One sentence for each thing that the feature options met and that deserves a look, beyond `info.notices`. */
  readonly warnings: string[];
  readonly #tiles: OnDemandTiler;
  readonly #deepestZoom: number;

  constructor(data: Layers, options: TileIndexOptions = {}) {
    const checked = checkOptions(withoutLayerTables(options));
    const { source, joins, warnings } = shapedSourceOf(data, options, checked);
    const tiler = createTiler(source, checked);
    this.joins = joins;
    this.warnings = warnings;
    this.info = tiler.info;
    this.#tiles = new OnDemandTiler(tiler);
    // A caller who set no last zoom does not know the one that was picked.
    this.#deepestZoom = options.maxZoom ?? MAX_ZOOM;
  }

  /** The tile in geojson-vt's shape, or null if it is empty or out of range. */
  getTile(z: number, x: number, y: number): Tile | null {
    const address = this.#address(z, x, y);
    const features = address && this.#tiles.features(...address);
    if (!features) return null;
    return { z: address[0], x: address[1], y: address[2], extent: this.#tiles.tiling.settings.extent, features };
  }

  /** The tile as MVT, not compressed, or null if it is empty or out of range. */
  getTileBytes(z: number, x: number, y: number): Uint8Array | null {
    const address = this.#address(z, x, y);
    return (address && this.#tiles.bytes(...address)) ?? null;
  }

  /** Like geojson-vt, this takes numbers as text, straight from a URL, and wraps x round the world. */
  #address(...given: number[]): [z: number, x: number, y: number] | undefined {
    const [z, x, y] = given.map(Number);
    const size = 2 ** z;
    const isInRange = z >= this.info.minZoom && z <= this.#deepestZoom && y >= 0 && y < size;
    return isInRange && [z, x, y].every(Number.isInteger) ? [z, ((x % size) + size) % size, y] : undefined;
  }
}
