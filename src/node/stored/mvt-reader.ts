import { badTileset, decompress, type StoredTile, type Tileset } from './tileset.ts';

/** Gives the function that turns a tile, as a tileset stores it, into MVT. Equal tiles are converted once. */
export async function mvtReader(
  tileset: Tileset,
  path: string,
): Promise<(zoom: number, tile: StoredTile) => Uint8Array> {
  const convert = tileset.format === 'mlt' ? (await import('../../mlt/from-mlt.ts')).fromMlt : (mvt: Uint8Array) => mvt;
  const known = new WeakMap<Uint8Array, Uint8Array>();
  return (zoom, tile) => {
    try {
      const mvt = known.get(tile.bytes) ?? convert(decompress(tile));
      known.set(tile.bytes, mvt);
      return mvt;
    } catch (cause) {
      throw badTileset(path, `tile ${zoom}/${tile.x}/${tile.y} is damaged: ${(cause as Error).message}`, cause);
    }
  };
}
