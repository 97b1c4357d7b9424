import { tileIdToZxy } from 'pmtiles';
import { writeLayers } from '../../../core/tools/layers/mvt-layers.ts';
import type { TileLayer } from '../../../core/tools/layers/tile-layer.ts';
import { NewerColumns } from '../../archive/mlt-columns.ts';
import type { StoreOptions } from '../../archive/store-tile.ts';
import type { Packable } from './gzip-runs.ts';
import type { Part } from './merge-input.ts';

/** Gives a merged tile its bytes in the output's format, and tells whether they are yet to be gzipped. */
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
  copy({ input, whole }: Part): Packable | undefined {
    if (!whole || input.tileset.format !== this.options.tileFormat) return undefined;
    const { gzip } = this.options;
    if (gzip && whole.stored.compression === 'gzip') return { bytes: whole.stored.bytes, needsGzip: false };
    return { bytes: whole.plain, needsGzip: gzip };
  }

  write(layers: TileLayer[], tileId: number): Packable {
    const tile = this.encode(layers);
    if (this.options.tileFormat === 'mlt') this.newerColumns.add(tile, () => tileIdToZxy(tileId).join('/'));
    return { bytes: tile, needsGzip: this.options.gzip };
  }
}
