// What a build's worker threads do.

import { batchesOf } from '../../../core/tile/batches.ts';
import { MvtEncoder } from '../../../core/tile/mvt/mvt.ts';
import type { TileRun } from '../../../core/tile/tile-run.ts';
import type { Square } from '../../../core/tile/walk.ts';
import { prepareZoom } from '../../../core/tiler/prepare-zoom.ts';
import { openTiling, openZoom, type SharedTiling, type SharedZoom, shareZoom } from '../../../core/tiler/sharing.ts';
import type { Tiling } from '../../../core/tiler/tiling.ts';
import type { DrawnZooms } from '../../../core/tiler/undrawn.ts';
import type { Bbox } from '../../archive/bbox.ts';
import { type StoreOptions, tileStorer } from '../../archive/store-tile.ts';
import { offerTasks } from '../../system/thread.ts';
import type { Job } from '../pieces/job.ts';
import { readTurns } from './read-turns.ts';
import { specimensOfStages } from './specimens.ts';
import { type ReadyZoom, readyZoom, runsOf } from './zoom-runs.ts';

interface ZoomTask {
  shared: SharedTiling;
  storeOptions: StoreOptions;
  bbox?: Bbox;
}

interface BatchTask extends ZoomTask {
  prepared: SharedZoom;
  features?: Int32Array;
  squares: Square[];
  drawnZooms: DrawnZooms;
}

export interface PreparedZoom extends Omit<ReadyZoom, 'rounded'> {
  prepared: SharedZoom;
  batches: Square[][];
}

export class BuildTasks {
  readonly readTurns = readTurns;
  readonly specimens = specimensOfStages();
  private opened?: { tiling: Tiling; encoder: MvtEncoder };

  async runJob({ folder, job, freesMemory }: { folder: string; job: Job; freesMemory?: boolean }): Promise<void> {
    const { runJob } = await import('../steps/run-job.ts');
    await runJob(folder, job, freesMemory);
  }

  async prepareZoom(task: ZoomTask & { zoom: number; thinnedPoints?: Uint8Array }): Promise<PreparedZoom> {
    const { tiling } = this.open(task.shared);
    const store = await tileStorer(task.storeOptions);
    const prepareWhole = (zoom: number) => prepareZoom(tiling, zoom, store, task.thinnedPoints);
    const { rounded, ...others } = readyZoom(tiling, task.zoom, task.bbox, prepareWhole);
    return { ...others, prepared: shareZoom(rounded, tiling.topology), batches: batchesOf(rounded) };
  }

  async drawBatch(task: BatchTask): Promise<TileRun[]> {
    const { tiling, encoder: wholeEncoder } = this.open(task.shared);
    const store = await tileStorer(task.storeOptions);
    const rounded = openZoom(task.prepared, tiling.topology);
    const encoder = task.prepared.own ? new MvtEncoder(rounded.topology) : wholeEncoder;
    const drawing = { makings: tiling, bbox: task.bbox, encoder, store, drawnZooms: task.drawnZooms };
    return inOneBuffer([...runsOf({ rounded, features: task.features }, task.squares, drawing)]);
  }

  /** A pool serves one build, so every task names the same tiling. */
  private open(shared: SharedTiling): { tiling: Tiling; encoder: MvtEncoder } {
    this.opened ??= { tiling: openTiling(shared), encoder: new MvtEncoder(shared.topology) };
    return this.opened;
  }
}

offerTasks(() => new BuildTasks());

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
