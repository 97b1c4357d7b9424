import type { SharedTiler } from '../../../core/tiler/tiler.ts';
import type { TileRun } from '../../../core/tiler/tileset-info.ts';
import type { StoreOptions } from '../../archive/store-tile.ts';
import type { ThreadPool } from './pool.ts';
import { inOrder, type ZoomWork } from './schedule.ts';

/** All tiles as they are stored, in order, made by the pool. */
export function storedRunsFromThreads(
  shared: SharedTiler,
  storeOptions: StoreOptions,
  pool: ThreadPool,
): AsyncGenerator<TileRun[]> {
  const { minZoom, maxZoom } = shared.info;
  const workOn = (zoom: number): ZoomWork<TileRun[]> => {
    let kept: Uint8Array | undefined;
    return {
      draft: (thread) => pool.run('draftZoom', { shared, zoom }, thread),
      simplify: async (thread) => {
        kept = await pool.run('simplifyZoom', { shared, zoom }, thread);
      },
      round: async (thread) => {
        const { prepared, batches } = await pool.run('prepareZoom', { shared, zoom, kept, storeOptions }, thread);
        kept = undefined;
        return batches.map(
          (squares) => (drawer) => pool.run('makeTiles', { shared, zoom, prepared, squares, storeOptions }, drawer),
        );
      },
    };
  };
  return inOrder(
    Array.from({ length: maxZoom - minZoom + 1 }, (_, n) => workOn(minZoom + n)),
    pool.size,
  );
}
