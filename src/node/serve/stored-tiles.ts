import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { isObject } from '../../core/source/geojson/check-feature.ts';
import { parseMetadata } from '../archive/read/metadata.ts';
import { mvtReader } from '../archive/read/mvt-reader.ts';
import { openTileset, type Tileset } from '../archive/read/open-tileset.ts';
import { type TileProvider, Unavailable } from './provider.ts';

const TILES_PER_ZOOM = 64;

/** Serves a tileset from disk. */
export async function openStoredTiles(path: string, onWarning: (message: string) => void): Promise<TileProvider> {
  const opened = await statsOf(path);
  const tileset = await openTileset(path, onWarning);
  const { minZoom, maxZoom, metadata, format } = tileset;
  const { vector_layers: listed, center } = metadata as { vector_layers?: object[]; center?: number[] };
  return {
    minZoom,
    maxZoom,
    format,
    metadata: {
      ...metadata,
      center: center && [center[0], center[1], Math.max(minZoom, Math.min(maxZoom, center[2] ?? minZoom))],
      vector_layers: listed?.length ? listed : await sampleLayers(tileset, path),
      tilestats: tilestatsIn(metadata, (problem) => onWarning(`${path}: ${problem}`)),
    },
    // What is read at the old offsets of a new archive may look like a tile.
    tile: (zoom, x, y) =>
      tileset.tile(zoom, x, y).finally(async () => {
        if (isOverwritten(opened, await statsOf(path))) throw new Unavailable();
      }),
    close: () => tileset.close(),
  };
}

/** Some converters leave them as JSON text. Without a list of layers they say nothing. */
function tilestatsIn({ tilestats }: Tileset['metadata'], warn: (problem: string) => void): object | undefined {
  const what = '"tilestats" in its metadata';
  const stats = typeof tilestats === 'string' ? parseMetadata(tilestats, what, warn) : tilestats;
  return isObject(stats) && Array.isArray(stats.layers) ? stats : undefined;
}

function statsOf(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}

/** A file that was replaced by renaming is not overwritten: the open one is still whole. */
function isOverwritten(before?: BigIntStats, now?: BigIntStats): boolean {
  return !!before?.isFile() && before.ino === now?.ino && (before.mtimeNs !== now.mtimeNs || before.size !== now.size);
}

/** TileJSON must list the layers. Where a tileset does not, the first tiles of its first zooms tell. */
async function sampleLayers(tileset: Tileset, path: string): Promise<{ id: string; fields: object }[]> {
  const names = new Set<string>();
  const toMvt = await mvtReader(tileset, path);
  try {
    // Listing the tiles of a zoom takes long once there are many.
    for (let zoom = tileset.minZoom, count = 0; zoom <= tileset.maxZoom && count < TILES_PER_ZOOM; zoom++) {
      count = 0;
      for await (const tile of tileset.tiles(zoom)) {
        for (const name of Object.keys(new VectorTile(new PbfReader(toMvt(zoom, tile))).layers)) names.add(name);
        if (++count === TILES_PER_ZOOM) break;
      }
    }
  } catch {
    // A damaged tile is no reason to withhold the others. Whoever asks for it will find out.
  }
  return [...names].map((id) => ({ id, fields: {} }));
}
