import { gzip } from './gzip.ts';
import type { TileFormat } from './output-options.ts';

export type { TileFormat };

export interface StoreOptions {
  tileFormat: TileFormat;
  gzip: boolean;
}

/** Gives the function that turns a tile's MVT into the bytes that are stored. The MLT encoder is loaded only if needed. */
export async function tileStorer(options: StoreOptions): Promise<(mvt: Uint8Array) => Uint8Array> {
  const convert =
    options.tileFormat === 'mlt' ? (await import('../../core/tile/mlt/to-mlt.ts')).toMlt : (mvt: Uint8Array) => mvt;
  return options.gzip ? (mvt) => gzip(convert(mvt)) : convert;
}
