import { transfer } from 'comlink';
import { OnDemandTiler } from '../../src/core/tiler/on-demand.ts';
import { Tiler } from '../../src/core/tiler/tiler.ts';
import type { TilesetInfo } from '../../src/core/tiler/tileset-info.ts';
import { type Input, type LoadOptions, readInputs } from './read-inputs.ts';

export type TileAddress = [zoom: number, x: number, y: number];

export interface Loaded {
  info: TilesetInfo;
  warnings: string[];
}

/** What the worker offers: the tiles of the last data that could be read. */
export class Tileset {
  private tiles?: OnDemandTiler;
  private reading?: AbortController;

  async load(inputs: Input[], options: LoadOptions): Promise<Loaded> {
    this.reading = new AbortController();
    const warnings: string[] = [];
    const source = await readInputs(inputs, options, this.reading.signal, (message) => warnings.push(message));
    this.tiles = new OnDemandTiler(new Tiler(source, options.tileOptions));
    return { info: this.tiles.tiler.info, warnings };
  }

  /** Makes a `load` that is still reading fail at once. */
  stopReading(): void {
    this.reading?.abort();
  }

  /** The tile as MVT. An empty tile has no bytes. */
  tile(address: TileAddress, pixelRatio: number): ArrayBuffer {
    if (this.tiles && this.tiles.tiler.settings.pixelRatio !== pixelRatio) {
      const { topology, settings, census, info } = this.tiles.tiler;
      this.tiles = new OnDemandTiler(
        Tiler.fromShared({ topology, census, info, settings: { ...settings, pixelRatio } }),
      );
    }
    // The copy has a buffer of its own to give away.
    const { buffer } = new Uint8Array(this.tiles?.bytes(...address) ?? []);
    return transfer(buffer, [buffer]);
  }
}
