import { createContext, Script } from 'node:vm';
import { decompress } from './compression.ts';
import { badTileset, type StoredTile, type Tileset } from './tileset.ts';

/** Far more than any sound tile takes to decode. */
const LEAST_MILLISECONDS = 3000;
const MILLISECONDS_PER_BYTE = 0.05;

/** Gives the function that turns a tile, as a tileset stores it, into MVT. Equal tiles are converted once. */
export async function mvtReader(
  tileset: Tileset,
  path: string,
): Promise<(zoom: number, tile: StoredTile) => Uint8Array> {
  const convert =
    tileset.format === 'mlt'
      ? withTimeLimit((await import('../../../core/tile/mlt/from-mlt.ts')).fromMlt)
      : (mvt: Uint8Array) => mvt;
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

/** The MLT decoder never ends on some damage, such as an odd number of coordinates. Only a script can be stopped. */
export function withTimeLimit<T>(decode: (mlt: Uint8Array) => T): (mlt: Uint8Array) => T {
  const context = createContext({ decode });
  const script = new Script('decode(mlt)');
  return (mlt) => {
    context.mlt = mlt;
    try {
      return script.runInContext(context, {
        timeout: Math.ceil(LEAST_MILLISECONDS + MILLISECONDS_PER_BYTE * mlt.length),
      });
    } catch (cause) {
      const isStopped = (cause as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      throw isStopped ? new Error('its decoding does not end', { cause }) : cause;
    }
  };
}
