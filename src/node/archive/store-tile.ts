import type { Store } from '../../core/tile/tile-run.ts';
import { asMvt } from '../../core/tile/tile-run.ts';
import { gzip } from './gzip.ts';
import type { TileFormat } from './output-options.ts';

export type { TileFormat };

export interface StoreOptions {
  tileFormat: TileFormat;
  gzip: boolean;
  /** Spends more time on gzip. */
  compact?: boolean;
}

/** Gives the function that turns a tile's MVT into the bytes that are stored. The MLT encoder is loaded only if needed. */
export async function tileStorer(options: StoreOptions): Promise<Store> {
  const pack: Store = options.gzip ? (tile) => gzip(tile, options.compact ? 'strong' : 'quick') : asMvt;
  if (options.tileFormat === 'mvt') return pack;
  const { toMlt } = await import('../../core/tile/mlt/to-mlt.ts');
  return (mvt) => pack(toMlt(mvt));
}
