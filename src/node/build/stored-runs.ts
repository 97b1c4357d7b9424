import type { CheckedOptions } from '../../core/base/options.ts';
import { waitsForNextZoom } from '../../core/generalise/choose/grounds.ts';
import type { Source } from '../../core/source/source.ts';
import { MvtEncoder } from '../../core/tile/mvt/mvt.ts';
import type { TileRun } from '../../core/tile/tile-run.ts';
import { type Square, wholeWorld } from '../../core/tile/walk.ts';
import { checkTileCount, TILE_WORK } from '../../core/tiler/census.ts';
import { zoomPreparer } from '../../core/tiler/prepare-zoom.ts';
import type { SharedTiling } from '../../core/tiler/sharing.ts';
import { openTiling, shareTiling } from '../../core/tiler/sharing.ts';
import { TilesetSurvey } from '../../core/tiler/stats/tileset-survey.ts';
import type { Tilestats } from '../../core/tiler/stats/tilestats.ts';
import type { Tiler } from '../../core/tiler/tiler.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import type { Undrawn } from '../../core/tiler/undrawn.ts';
import { type Bbox, tileCountOf, tileRangesOf } from '../archive/bbox.ts';
import { type StoreOptions, tileStorer } from '../archive/store-tile.ts';
import { MOST_PREPARING_THREADS } from './pieces/memory-plan.ts';
import { findUndrawnIn } from './region/described.ts';
import { inOrder } from './threads/in-order.ts';
import type { BuildPool } from './threads/pool.ts';
import type { PreparedZoom } from './threads/worker.ts';
import { readyZoom, runsOf } from './threads/zoom-runs.ts';

/** Work is counted in vertices. Less than this is done before threads could start and warm up. */
const LEAST_WORK_FOR_THREADS = 3e6;
const USUAL_ZOOMS = 10;
/** How far the threads may run ahead of the writer, for each thread. */
const ZOOMS_AHEAD = 2;
const BATCHES_AHEAD = 6;

/** Gives all tiles of a build as they are stored, in order and some at a time. */
export type StoredRuns = (options: StoreOptions) => AsyncIterable<Iterable<TileRun>>;

export interface BuildTiles {
  storedRuns: StoredRuns;
  /** The features that are in no tile, once all runs have been taken. */
  undrawn(): Undrawn[];
  /** The statistics of their properties, likewise. */
  tilestats(): Tilestats;
}

/** A guess from before borders are joined, which halves the vertices of a coverage. */
export function willNeedThreads({ xy }: Source, { minZoom, maxZoom }: CheckedOptions, pool: BuildPool): boolean {
  const zooms = maxZoom === undefined ? USUAL_ZOOMS : maxZoom - minZoom + 1;
  return pool.size > 1 && (xy.length / 4) * zooms >= LEAST_WORK_FOR_THREADS;
}

/** Refuses more tiles than any map needs, and else makes them on the pool if there is enough work for it. */
export function buildTilesOf(tiler: Tiler, pool: BuildPool, bbox?: Bbox): BuildTiles {
  const { minZoom, maxZoom } = tiler.info;
  const { arcs, shapes } = tiler.topology;
  // A limit on a tile's bytes is met by weighing all tiles.
  const mostTilesAt = (zoom: number): number =>
    bbox && tiler.settings.maxTileBytes === Infinity ? tileCountOf(tileRangesOf(bbox, zoom)) : Infinity;
  const tiles = checkTileCount(tiler.census, tiler.settings, mostTilesAt);
  const work = (arcs.xy.length / 2 + shapes.pathFeature.length) * (maxZoom - minZoom + 1) + tiles * TILE_WORK;
  if (pool.size > 1 && work >= LEAST_WORK_FOR_THREADS) return onThreads(shareTiling(tiler), pool, bbox);
  return onThisThread(tiler, bbox);
}

/**
 * One task prepares each zoom, and one draws each of its batches. Results come in order, so neither the number of threads
 * nor their timing changes a byte. This holds on to the shared copy alone, so that the tiler's own can be freed.
 */
function onThreads(shared: SharedTiling, pool: BuildPool, bbox?: Bbox): BuildTiles {
  const drawnZooms = new Int32Array(
    new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * shared.topology.featureType.length),
  );
  const surveys = new TilesetSurvey(shared);
  const storedRuns: StoredRuns = async function* (storeOptions) {
    /** Those that a shallower zoom has waited for, until their turn comes. */
    const ahead = new Map<number, Promise<PreparedZoom>>();
    const prepare = (zoom: number): Promise<PreparedZoom> => {
      const run = (thinnedPoints?: Uint8Array) =>
        pool.run('prepareZoom', { shared, storeOptions, bbox, zoom, thinnedPoints });
      if (!waitsForNextZoom(shared.grounds, zoom, shared.settings)) return run();
      const next = prepare(zoom + 1);
      ahead.set(zoom + 1, next);
      return next.then(({ prepared }) => run(prepared.thinnedPoints));
    };
    const startZoom = async (zoom: number): Promise<AsyncIterable<TileRun[]>> => {
      const { prepared, features, batches, survey } = await (ahead.get(zoom) ?? prepare(zoom));
      ahead.delete(zoom);
      if (survey) surveys.add(survey);
      const draw = (squares: Square[]) =>
        pool.run('drawBatch', { shared, storeOptions, bbox, prepared, features, squares, drawnZooms });
      return inOrder(batches, BATCHES_AHEAD * pool.size, draw);
    };
    const zoomsAhead = Math.min(ZOOMS_AHEAD * pool.size, MOST_PREPARING_THREADS);
    for await (const batches of inOrder(zoomsOf(shared.info), zoomsAhead, startZoom)) yield* batches;
    // The threads end while the output is finished. The build waits for that when it closes the pool itself.
    pool.close().catch(() => {});
  };
  return {
    storedRuns,
    undrawn: () => findUndrawnIn(openTiling(shared), drawnZooms, bbox),
    tilestats: () => surveys.finish(),
  };
}

function onThisThread(tiler: Tiler, bbox?: Bbox): BuildTiles {
  const drawnZooms = new Int32Array(tiler.topology.featureType.length);
  const surveys = new TilesetSurvey(tiler);
  const storedRuns: StoredRuns = async function* (storeOptions) {
    const store = await tileStorer(storeOptions);
    const prepare = zoomPreparer(tiler, store);
    function* runsAt(zoom: number): Generator<TileRun> {
      const ready = readyZoom(tiler, zoom, bbox, prepare);
      const { rounded, survey } = ready;
      if (survey) surveys.add(survey);
      const encoder = new MvtEncoder(rounded.topology);
      yield* runsOf(ready, [wholeWorld(rounded)], { makings: tiler, bbox, encoder, store, drawnZooms });
    }
    for (const zoom of zoomsOf(tiler.info)) yield runsAt(zoom);
  };
  return { storedRuns, undrawn: () => findUndrawnIn(tiler, drawnZooms, bbox), tilestats: () => surveys.finish() };
}

function zoomsOf({ minZoom, maxZoom }: TilesetInfo): number[] {
  return Array.from({ length: maxZoom - minZoom + 1 }, (_, n) => minZoom + n);
}
