// What a build's worker threads do. A pool serves one build, so a thread keeps its tiler from task to task.

import { batchesOf } from '../../../core/tile/batches.ts';
import type { Square } from '../../../core/tile/walk.ts';
import { draftAhead, simplifyAhead } from '../../../core/tiler/ahead.ts';
import { onSharedMemory, openZoom, type SharedTiler, type SharedZoom, shareZoom } from '../../../core/tiler/sharing.ts';
import { Tiler } from '../../../core/tiler/tiler.ts';
import type { TileRun } from '../../../core/tiler/tileset-info.ts';
import { type StoreOptions, tileStorer } from '../../archive/store-tile.ts';
import type { Job } from '../pieces/job.ts';
import { draft } from './drafter.ts';
import { packError } from './errors.ts';
import { readTurns } from './read-turns.ts';

export interface Tasks {
  readTurns: typeof readTurns;
  draft: typeof draft;
  draftZoom: typeof draftZoom;
  simplifyZoom: typeof simplifyZoom;
  prepareZoom: typeof prepareZoom;
  makeTiles: typeof makeTiles;
  runJob: typeof runJob;
}

export { draft, readTurns };

export async function runJob(task: { folder: string; job: Job; freesMemory?: boolean }): Promise<void> {
  const jobs = await import('../steps/run-job.ts');
  await jobs.runJob(task.folder, task.job, task.freesMemory).catch((error) => {
    throw packError(error);
  });
}

interface ZoomTask {
  shared: SharedTiler;
  zoom: number;
}

let tiler: Tiler | undefined;

export function draftZoom(task: ZoomTask): void {
  tiler ??= Tiler.fromShared(task.shared);
  draftAhead(tiler.topology, tiler.settings, task.zoom);
}

export function simplifyZoom(task: ZoomTask): Uint8Array | undefined {
  tiler ??= Tiler.fromShared(task.shared);
  return onSharedMemory(simplifyAhead(tiler.topology, tiler.settings, task.zoom));
}

export async function prepareZoom(
  task: ZoomTask & {
    kept: Uint8Array | undefined;
    storeOptions: StoreOptions;
  },
): Promise<{ prepared: SharedZoom; batches: Square[][] }> {
  tiler ??= Tiler.fromShared(task.shared);
  tiler.store = await tileStorer(task.storeOptions);
  tiler.sharesZooms = true;
  const paths = tiler.prepare(task.zoom, task.kept);
  return { prepared: shareZoom(paths, tiler.topology), batches: batchesOf(paths, task.zoom) };
}

export async function makeTiles(
  task: ZoomTask & {
    prepared: SharedZoom;
    squares: Square[];
    storeOptions: StoreOptions;
  },
): Promise<TileRun[]> {
  tiler ??= Tiler.fromShared(task.shared);
  tiler.store = await tileStorer(task.storeOptions);
  return inOneBuffer([...tiler.storedRunsIn(openZoom(task.prepared, tiler.topology), task.zoom, task.squares)]);
}

/** Posting a view copies its whole buffer, and each buffer costs the other thread an allocation. */
function inOneBuffer(runs: TileRun[]): TileRun[] {
  const all = new Uint8Array(runs.reduce((length, { bytes }) => length + bytes.length, 0));
  let at = 0;
  for (const run of runs) {
    all.set(run.bytes, at);
    run.bytes = all.subarray(at, at + run.bytes.length);
    at += run.bytes.length;
  }
  return runs;
}
