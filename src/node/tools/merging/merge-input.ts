import { isObject } from '../../../core/source/geojson/check-feature.ts';
import type { LayerStats } from '../../../core/tiler/stats/tilestats.ts';
import { changed, type TileLayer } from '../../../core/tools/layers/tile-layer.ts';
import type { Bbox } from '../../archive/bbox.ts';
import { decompress } from '../../archive/read/compression.ts';
import type { StoredTiles, Tileset } from '../../archive/read/tileset.ts';
import { onTile } from './layer-reader.ts';
import type { MergeSettings } from './options.ts';
import type { IdRun } from './overlay.ts';

const WHOLE_MAP: Bbox = [-180, -85.0511288, 180, 85.0511288];

/** What one input gives to some tiles. */
export interface Part extends IdRun {
  input: MergeInput;
  layers: TileLayer[];
  /** As the input has the tile, and uncompressed, if these are all its layers. */
  whole?: { stored: StoredTiles; plain: Uint8Array };
}

/** An entry of `vector_layers`, from any tiler. */
export interface ListedLayer extends Record<string, unknown> {
  id: string;
}

/** One tileset of a merge, with its layers chosen and renamed. */
export class MergeInput {
  readonly path: string;
  readonly tileset: Tileset;
  /** All that were met in its tiles or its metadata, by their old names. */
  readonly layersMet = new Set<string>();
  /** Those that it gave to the output, by their new names, as are all below. */
  readonly layersGiven = new Set<string>();
  readonly layersOverzoomed = new Set<string>();
  readonly listed: ListedLayer[];
  readonly stats: LayerStats[];
  private readonly settings: MergeSettings;
  private readonly read: (tile: Uint8Array) => TileLayer[];

  constructor(path: string, tileset: Tileset, read: MergeInput['read'], settings: MergeSettings) {
    this.path = path;
    this.tileset = tileset;
    this.read = read;
    this.settings = settings;
    const listed = (tileset.metadata.vector_layers ?? []) as ListedLayer[];
    for (const { id } of listed) this.layersMet.add(id);
    this.listed = listed
      .filter(({ id }) => settings.keepsLayer(id))
      .map((layer) => ({ ...layer, id: this.nameOf(layer.id) }));
    this.stats = recordedStats(tileset.metadata)
      .filter(({ layer }) => settings.keepsLayer(layer))
      .map((stats) => ({ ...stats, layer: this.nameOf(stats.layer), ...(stats.of && { of: this.nameOf(stats.of) }) }));
  }

  get bounds(): Bbox {
    return (this.tileset.metadata.bounds as Bbox | undefined) ?? WHOLE_MAP;
  }

  keeps(layer: string): boolean {
    return this.settings.keepsLayer(layer);
  }

  nameOf(layer: string): string {
    return this.settings.layerRenames.get(layer) ?? layer;
  }

  partOf(stored: StoredTiles): Part {
    const { tileId, count } = stored;
    const plain = onTile(this.path, tileId, () => decompress(stored));
    const all = onTile(this.path, tileId, () => this.read(plain));
    const layers: TileLayer[] = [];
    let isWhole = true;
    for (const layer of all) {
      const name = this.nameOf(layer.name);
      const isKept = this.settings.keepsLayer(layer.name);
      this.layersMet.add(layer.name);
      isWhole &&= isKept && name === layer.name;
      if (isKept && layer.features.length > 0) layers.push(name === layer.name ? layer : changed(layer, { name }));
    }
    return { tileId, count, input: this, layers, whole: isWhole ? { stored, plain } : undefined };
  }
}

/** Those entries of `tilestats` that have its form. */
function recordedStats({ tilestats }: Record<string, unknown>): LayerStats[] {
  const layers = isObject(tilestats) && Array.isArray(tilestats.layers) ? tilestats.layers : [];
  return layers.filter(
    (stats) =>
      typeof stats?.layer === 'string' &&
      Array.isArray(stats.attributes) &&
      stats.attributes.every((some: { attribute?: unknown } | null) => typeof some?.attribute === 'string'),
  );
}
