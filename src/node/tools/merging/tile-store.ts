import { tileIdToZxy } from 'pmtiles';
import { writeLayers } from '../../../core/tools/layers/mvt-layers.ts';
import type { TileLayer } from '../../../core/tools/layers/tile-layer.ts';
import { gzip } from '../../archive/gzip.ts';
import { NewerColumns } from '../../archive/mlt-columns.ts';
import type { StoreOptions } from '../../archive/store-tile.ts';
import type { Part } from './merge-input.ts';

/** Gives a merged tile the bytes that the output holds. */
export class TileStore {
  private readonly options: StoreOptions;
  private readonly encode: (layers: TileLayer[]) => Uint8Array;
  private readonly newerColumns = new NewerColumns();

  static async open(options: StoreOptions): Promise<TileStore> {
    const mlt = options.tileFormat === 'mlt' ? await import('../../../core/tools/layers/mlt-layers.ts') : undefined;
    return new TileStore(options, mlt?.writeMltLayers ?? writeLayers);
  }

  private constructor(options: StoreOptions, encode: TileStore['encode']) {
    this.options = options;
    this.encode = encode;
  }

  get warnings(): string[] {
    return this.newerColumns.warnings;
  }

  /** An input's own bytes, packed anew only if they must be. There are none if its tile is not whole, or not of this format. */
  copy({ input, whole }: Part): Uint8Array | undefined {
    if (!whole || input.tileset.format !== this.options.tileFormat) return undefined;
    if (!this.options.gzip) return whole.plain;
    return whole.stored.compression === 'gzip' ? whole.stored.bytes : gzip(whole.plain);
  }

  write(layers: TileLayer[], tileId: number): Uint8Array {
    const tile = this.encode(layers);
    if (this.options.tileFormat === 'mlt') this.newerColumns.add(tile, () => tileIdToZxy(tileId).join('/'));
    return this.options.gzip ? gzip(tile) : tile;
  }
}
