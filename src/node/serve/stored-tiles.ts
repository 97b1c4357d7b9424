import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { mvtReader } from '../archive/read/mvt-reader.ts';
import { openTileset, type Tileset } from '../archive/read/open-tileset.ts';
import { type TileProvider, Unavailable } from './provider.ts';

const TILES_SAMPLED = 16;

/** Serves a tileset from disk. */
export async function openStoredTiles(path: string): Promise<TileProvider> {
  const opened = await statsOf(path);
  const tileset = await openTileset(path);
  const { minZoom, maxZoom, metadata, format } = tileset;
  const needsSample = !Array.isArray(metadata.vector_layers);
  return {
    minZoom,
    maxZoom,
    format,
    metadata: needsSample ? { ...metadata, vector_layers: await sampleLayers(tileset, path) } : metadata,
    // What is read at the old offsets of a new archive may look like a tile.
    tile: (zoom, x, y) =>
      tileset.tile(zoom, x, y).finally(async () => {
        if (isOverwritten(opened, await statsOf(path))) throw new Unavailable();
      }),
    close: () => tileset.close(),
  };
}

function statsOf(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}

/** A file that was replaced by renaming is not overwritten: the open one is still whole. */
function isOverwritten(before?: BigIntStats, now?: BigIntStats): boolean {
  return !!before?.isFile() && before.ino === now?.ino && (before.mtimeNs !== now.mtimeNs || before.size !== now.size);
}

/** TileJSON must list the layers. Where a tileset does not, its first tiles tell. */
async function sampleLayers(tileset: Tileset, path: string): Promise<{ id: string; fields: object }[]> {
  const names = new Set<string>();
  const toMvt = await mvtReader(tileset, path);
  let count = 0;
  try {
    for await (const tile of tileset.tiles(tileset.minZoom)) {
      for (const name of Object.keys(new VectorTile(new PbfReader(toMvt(tileset.minZoom, tile))).layers))
        names.add(name);
      if (++count === TILES_SAMPLED) break;
    }
  } catch {
    // A damaged tile is no reason to withhold the others. Whoever asks for it will find out.
  }
  return [...names].map((id) => ({ id, fields: {} }));
}
