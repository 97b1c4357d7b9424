import type { Tiler } from '../../tiler.ts';
import type { TileRun } from '../../tileset-info.ts';
import type { StoreOptions } from '../../write/store-tile.ts';
import type { ThreadPool } from './pool.ts';

/** How many batches for each thread may be under way or waiting to be written. It bounds the memory they hold. */
const BATCHES_AHEAD = 4;

/**
 * All tiles as they are stored, in order, made by the pool. While the batches of one zoom are being made, the next
 * zooms are prepared. Results are taken in the order they were asked for, so the number of threads changes no byte.
 */
export async function* storedRunsFromThreads(
  tiler: Tiler,
  storeOptions: StoreOptions,
  pool: ThreadPool,
): AsyncGenerator<TileRun[]> {
  const { minZoom, maxZoom } = tiler.info;
  const shared = tiler.share();
  let nextZoom = minZoom;
  const prepareNext = () =>
    nextZoom > maxZoom ? [] : [pool.run('prepareZoom', { shared, zoom: nextZoom++, storeOptions })];
  const preparing = Array.from({ length: pool.size }, prepareNext).flat();
  const making: Promise<TileRun[]>[] = [];

  for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
    preparing.push(...prepareNext());
    const { prepared, batches } = await preparing.splice(0, 1)[0];
    for (const squares of batches) {
      making.push(pool.run('makeTiles', { shared, zoom, prepared, squares, storeOptions }));
      if (making.length > BATCHES_AHEAD * pool.size) yield await making.splice(0, 1)[0];
    }
  }
  for (const batch of making) yield await batch;
}
