import type { CheckedOptions } from '../../core/base/options.ts';
import type { Source } from '../../core/source/source.ts';
import { wholeWorld } from '../../core/tile/walk.ts';
import { checkTileCount } from '../../core/tiler/census.ts';
import type { SharedTiler, Tiler } from '../../core/tiler/tiler.ts';
import type { TileRun } from '../../core/tiler/tileset-info.ts';
import { type StoreOptions, tileStorer } from '../archive/store-tile.ts';
import type { ThreadPool } from './threads/pool.ts';
import { storedRunsFromThreads } from './threads/stored-runs.ts';

/** Work is counted in vertices. Less than this is done before threads could start and warm up. */
const LEAST_WORK_FOR_THREADS = 3e6;
const TILE_WORK = 200;
const USUAL_ZOOMS = 10;

/** Gives all tiles of a build as they are stored, in order and some at a time. */
export type StoredRuns = (options: StoreOptions) => AsyncIterable<Iterable<TileRun>>;

/** A guess from before borders are joined, which halves the vertices of a coverage. */
export function willNeedThreads({ xy }: Source, { minZoom, maxZoom }: CheckedOptions, pool: ThreadPool): boolean {
  const zooms = maxZoom === undefined ? USUAL_ZOOMS : maxZoom - minZoom + 1;
  return pool.size > 1 && (xy.length / 4) * zooms >= LEAST_WORK_FOR_THREADS;
}

/** Refuses more tiles than any map needs, and else makes them on the pool if there is enough work for it. */
export function storedRunsOf(tiler: Tiler, pool: ThreadPool): StoredRuns {
  const { minZoom, maxZoom } = tiler.info;
  const { arcs, shapes } = tiler.topology;
  const tiles = checkTileCount(tiler.census, tiler.settings);
  const work = (arcs.xy.length / 2 + shapes.pathFeature.length) * (maxZoom - minZoom + 1) + tiles * TILE_WORK;
  if (pool.size > 1 && work >= LEAST_WORK_FOR_THREADS) return onThreads(tiler.share(), pool);
  return onThisThread(tiler);
}

/** It holds on to the shared copy alone, so that the tiler's own can be freed. */
function onThreads(shared: SharedTiler, pool: ThreadPool): StoredRuns {
  return async function* (options) {
    yield* storedRunsFromThreads(shared, options, pool);
    // The threads end while the output is finished. The build waits for that when it closes the pool itself.
    pool.close().catch(() => {});
  };
}

function onThisThread(tiler: Tiler): StoredRuns {
  const { minZoom, maxZoom } = tiler.info;
  return async function* (options) {
    tiler.store = await tileStorer(options);
    for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
      const paths = tiler.prepare(zoom);
      yield tiler.storedRunsIn(paths, zoom, [wholeWorld(paths)]);
    }
  };
}
