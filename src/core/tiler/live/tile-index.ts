import type { FeatureCollection, Geometry, Position } from 'geojson';
import { checkOptions, type TileOptions } from '../../base/options.ts';
import { MAX_ZOOM } from '../../base/zoom-set.ts';
import { withoutLayerTables } from '../../source/features/join-plans.ts';
import { type FeatureOptions, hasFeatureRules } from '../../source/features/options.ts';
import { ruledShaper } from '../../source/features/ruled-shaper.ts';
import type { JoinReport } from '../../source/join-report.ts';
import { type Layers, layerFeaturesOf } from '../../source/source-of-geojson.ts';
import type { Tile } from '../../tile/plain-tile.ts';
import type { TilesetInfo } from '../tileset-info.ts';
import type { PromoteId } from './address.ts';
import type { SourceDiff } from './diff.ts';
import { type Change, LiveTiler } from './live-tiler.ts';

export interface TileIndexOptions extends Omit<TileOptions, 'layers'>, FeatureOptions {
  /** The property by which `updateData` names features, or one for each layer. By default it names them by their ids. */
  promoteId?: PromoteId;
}

/**
 * Tiles on demand from GeoJSON in memory. It can stand in for geojson-vt. After edits, its tiles are those of a fresh index
 * with the same last zoom. An edit that throws changes nothing, and none changes the objects that were given.
 */
export class TileIndex {
  readonly #tiler: LiveTiler;
  readonly #zooms: [first: number, deepest: number];

  constructor(data: Layers, options: TileIndexOptions = {}) {
    const checked = checkOptions(withoutLayerTables(options));
    const shaper = hasFeatureRules(options) ? ruledShaper(options, checked) : undefined;
    this.#tiler = new LiveTiler(layerFeaturesOf(data), checked, { shaper, promoteId: options.promoteId });
    // A caller who set no last zoom does not know the one that was picked.
    this.#zooms = [checked.minZoom, checked.maxZoom ?? MAX_ZOOM];
  }

  /** After an edit, the first to read this or the next two waits while all features are counted again. */
  get info(): TilesetInfo {
    return this.#tiler.info;
  }

  /** How each joined table matched the features. */
  get joins(): JoinReport[] {
    return this.#tiler.joins;
  }

  /** One sentence for each thing that the feature options met and that deserves a look, beyond `info.notices`. */
  get warnings(): string[] {
    return this.#tiler.warnings;
  }

  /** The tile in geojson-vt's shape, or null if it is empty or out of range. */
  getTile(z: number, x: number, y: number): Tile | null {
    const address = this.#address(z, x, y);
    return (address && this.#tiler.plainTile(...address)) ?? null;
  }

  /** The tile as MVT, not compressed, or null if it is empty or out of range. */
  getTileBytes(z: number, x: number, y: number): Uint8Array | null {
    const address = this.#address(z, x, y);
    return (address && this.#tiler.bytes(...address)) ?? null;
  }

  /** The features as they now are, by layer. */
  getData(): Record<string, FeatureCollection<Geometry | null>> {
    return Object.fromEntries(
      this.#tiler.data().map(([layer, features]) => [layer, { type: 'FeatureCollection', features }]),
    );
  }

  /** Removes, adds and updates features. The layer may be left out if there is only one. */
  updateData(diff: SourceDiff, layer?: string): Change {
    return this.#tiler.update(diff, layer);
  }

  nearestVertex(position: Position, withinMetres: number): Position | undefined {
    return this.#tiler.nearestVertex(position, withinMetres);
  }

  /** Moves a vertex in all features that have it. */
  moveVertex(from: Position, to: Position): Change {
    return this.#tiler.moveVertex(from, to);
  }

  /** Bends the nearest edge through a position, in all features that have that edge. */
  addVertex(position: Position, withinMetres: number): Change {
    return this.#tiler.addVertex(position, withinMetres);
  }

  /** Takes a vertex out of all lines and rings that have it, unless borders meet there. */
  removeVertex(position: Position): Change {
    return this.#tiler.removeVertex(position);
  }

  /** Like geojson-vt, this takes numbers as text, straight from a URL, and wraps x round the world. */
  #address(...given: number[]): [z: number, x: number, y: number] | undefined {
    const [z, x, y] = given.map(Number);
    const size = 2 ** z;
    const isInRange = z >= this.#zooms[0] && z <= this.#zooms[1] && y >= 0 && y < size;
    return isInRange && [z, x, y].every(Number.isInteger) ? [z, ((x % size) + size) % size, y] : undefined;
  }
}
