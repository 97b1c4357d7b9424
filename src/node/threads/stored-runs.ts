import type { SharedTiler } from '../../tiler.ts';
import type { TileRun } from '../../tileset-info.ts';
import type { StoreOptions } from '../../write/store-tile.ts';
import type { ThreadPool } from './pool.ts';
import { inOrder, type Work } from './schedule.ts';

/** All tiles as they are stored, in order, made by the pool. */
export function storedRunsFromThreads(
  shared: SharedTiler,
  storeOptions: StoreOptions,
  pool: ThreadPool,
): AsyncGenerator<TileRun[]> {
  const { minZoom, maxZoom } = shared.info;
  const prepare = async (zoom: number): Promise<Work<TileRun[]>[]> => {
    const { prepared, batches } = await pool.run('prepareZoom', { shared, zoom, storeOptions });
    return batches.map((squares) => () => pool.run('makeTiles', { shared, zoom, prepared, squares, storeOptions }));
  };
  const preparations = Array.from({ length: maxZoom - minZoom + 1 }, (_, n) => () => prepare(minZoom + n));
  return inOrder(preparations, pool.size);
}
