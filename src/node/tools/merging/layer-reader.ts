import { tileIdToZxy } from 'pmtiles';
import { DovetileError } from '../../../core/base/errors.ts';
import { readLayers } from '../../../core/tools/layers/mvt-layers.ts';
import type { TileLayer } from '../../../core/tools/layers/tile-layer.ts';
import type { TileFormat } from '../../archive/output-options.ts';
import { withTimeLimit } from '../../archive/read/mvt-reader.ts';
import { badTileset } from '../../archive/read/tileset.ts';

/** Gives the function that opens an uncompressed tile. The MLT decoder is loaded only if it is needed. */
export async function layerReader(format: TileFormat): Promise<(tile: Uint8Array) => TileLayer[]> {
  if (format === 'mvt') return readLayers;
  return withTimeLimit((await import('../../../core/tools/layers/mlt-layers.ts')).readMltLayers);
}

/** Does some work on a tile, and names it and its tileset if that fails. */
export function onTile<T>(path: string, tileId: number, work: () => T, problem = 'is damaged'): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof DovetileError) throw cause;
    throw badTileset(path, `tile ${tileIdToZxy(tileId).join('/')} ${problem}: ${(cause as Error).message}`, cause);
  }
}
