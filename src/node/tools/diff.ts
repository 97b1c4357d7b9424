import { tileIdToZxy } from 'pmtiles';
import { DovetileError } from '../../core/base/errors.ts';
import { isName } from '../../core/base/option-kinds.ts';
import { haveSameContent } from '../../core/tools/layers/same-content.ts';
import { decompress, openTileset, type Tileset } from '../archive/read/open-tileset.ts';
import { DEEPEST_ZOOM, type StoredTiles } from '../archive/read/tileset.ts';
import { createPause } from '../system/pause.ts';
import { layerReader, onTile } from './merging/layer-reader.ts';
import { checkZooms } from './merging/options.ts';
import { overlay } from './merging/overlay.ts';

export interface DiffOptions {
  /** The first and last zoom to compare. By default, all that either tileset has. */
  minZoom?: number;
  maxZoom?: number;
  signal?: AbortSignal;
  /** Told of what is wrong with a tileset's metadata. */
  onWarning?(message: string): void;
}

export interface TileDifference {
  z: number;
  x: number;
  y: number;
  /** `added` is a tile that only the second tileset has, and `removed` one that only the first has. */
  change: 'changed' | 'added' | 'removed';
}

/**
 * Gives the tiles that differ between two tilesets, zoom by zoom, in bounded memory. Tiles are compared by what they
 * decode to, whatever their container, compression and format. Metadata is not compared.
 */
export async function* diff(before: string, after: string, options: DiffOptions = {}): AsyncGenerator<TileDifference> {
  const paths = [before, after];
  if (!paths.every(isName)) throw new DovetileError('BAD_OPTION', 'the two tilesets must be paths');
  checkZooms(options);
  const { minZoom = 0, maxZoom = DEEPEST_ZOOM } = options;
  const pause = createPause(options.signal);
  const tilesets: Tileset[] = [];
  try {
    for (const path of paths) tilesets.push(await openTileset(path, options.onWarning));
    const areSame = await comparer(paths, tilesets);
    const lastZoom = Math.min(maxZoom, Math.max(...tilesets.map((tileset) => tileset.maxZoom)));
    for (let zoom = minZoom; zoom <= lastZoom; zoom++) {
      for await (const { tileId, count, runs } of overlay(tilesets.map((tileset) => tileset.runs(zoom)))) {
        await pause();
        const [old, fresh] = runs;
        if (old && fresh && areSame([old, fresh], tileId)) continue;
        const change = old && fresh ? 'changed' : fresh ? 'added' : 'removed';
        for (let id = tileId; id < tileId + count; id++) {
          const [z, x, y] = tileIdToZxy(id);
          yield { z, x, y, change };
        }
      }
    }
  } finally {
    await Promise.all(tilesets.map((tileset) => tileset.close()));
  }
}

/** Tiles are opened only as far as it takes to see that they are the same. */
async function comparer(
  paths: string[],
  tilesets: Tileset[],
): Promise<(pair: StoredTiles[], tileId: number) => boolean> {
  const readers = await Promise.all(tilesets.map(({ format }) => layerReader(format)));
  const areEqual = ([a, b]: Uint8Array[]): boolean =>
    tilesets[0].format === tilesets[1].format && Buffer.compare(a, b) === 0;
  return (pair, tileId) => {
    if (areEqual(pair.map(({ bytes }) => bytes))) return true;
    const plain = pair.map((stored, n) => onTile(paths[n], tileId, () => decompress(stored)));
    if (areEqual(plain)) return true;
    const [a, b] = plain.map((tile, n) => onTile(paths[n], tileId, () => readers[n](tile)));
    return onTile(paths.join(' or '), tileId, () => haveSameContent(a, b));
  };
}
