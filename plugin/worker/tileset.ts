import { transfer } from 'comlink';
import type { Outcome } from '../../src/core/base/outcome.ts';
import { outcomeOf } from '../../src/core/base/outcome.ts';
import { OnDemandTiler } from '../../src/core/tiler/on-demand.ts';
import { createTiler } from '../../src/core/tiler/tiler.ts';
import type { TilesetInfo } from '../../src/core/tiler/tileset-info.ts';
import type { Tiling } from '../../src/core/tiler/tiling.ts';
import { type Input, type LoadOptions, readInputs } from './read-inputs.ts';

export type TileAddress = [zoom: number, x: number, y: number];

export interface Loaded {
  info: TilesetInfo;
  warnings: string[];
}

/** What the worker offers: the tiles of the last data that could be read. */
export class Tileset {
  private tiles?: OnDemandTiler;
  private tiling?: Tiling;
  private reading?: AbortController;

  load(inputs: Input[], options: LoadOptions): Promise<Outcome<Loaded>> {
    return outcomeOf(async () => {
      this.reading = new AbortController();
      const warnings: string[] = [];
      const { data, shaper } = await readInputs(inputs, options, this.reading.signal, (message) =>
        warnings.push(message),
      );
      this.tiling = createTiler(shaper.all(data).source, options.tileOptions);
      this.tiles = new OnDemandTiler(this.tiling);
      return { info: this.tiling.info, warnings };
    });
  }

  /** Makes a `load` that is still reading fail at once. */
  stopReading(): void {
    this.reading?.abort();
  }

  /** The tile as MVT. An empty tile has no bytes. */
  tile(address: TileAddress, pixelRatio: number): ArrayBuffer {
    const { tiling } = this;
    if (tiling && tiling.settings.pixelRatio !== pixelRatio) {
      this.tiling = { ...tiling, settings: { ...tiling.settings, pixelRatio } };
      this.tiles = new OnDemandTiler(this.tiling);
    }
    // The copy has a buffer of its own to give away.
    const { buffer } = new Uint8Array(this.tiles?.bytes(...address) ?? []);
    return transfer(buffer, [buffer]);
  }
}
