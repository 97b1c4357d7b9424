import { waitsForNextZoom } from '../../core/generalise/choose/grounds.ts';
import type { SharedZoom } from '../../core/tiler/sharing.ts';
import { NewerColumns } from '../archive/mlt-columns.ts';
import { decompress, type Stored } from '../archive/read/open-tileset.ts';
import { metadataOf } from '../archive/tilejson.ts';
import type { Input } from '../input/formats/input.ts';
import { compiled } from '../system/thread.ts';
import { WorkerPool } from '../system/worker-pool.ts';
import { filesOf } from './inputs.ts';
import type { OnDemandOptions } from './options.ts';
import type { TileFormat, TileProvider } from './provider.ts';
import type { ReadResult, ReadTasks } from './read-worker.ts';
import type { TileSetup, TileTasks } from './tile-worker.ts';

interface Opening {
  options: OnDemandOptions;
  /** Whether other sources are served with the same options. */
  sharesOptions?: boolean;
  threads: number;
  signal: AbortSignal;
  onWarning(message: string): void;
}

/** Reads sources on a thread of their own, whose end frees all that reading needed, and tiles them on demand. */
export async function openSourceTiles(inputs: Input[], opening: Opening): Promise<TileProvider> {
  const { options, sharesOptions, signal, onWarning } = opening;
  const needsStdin = filesOf(inputs).includes('-');
  const reader = new WorkerPool<ReadTasks>({
    script: compiled('node/serve/read-worker.js'),
    threads: 1,
    needsStdin,
    signal,
  });
  try {
    const result = await reader.run('read', { inputs, options, sharesOptions });
    for (const warning of result.warnings) onWarning(warning);
    return new SourceTiles(result, opening);
  } finally {
    await reader.close();
  }
}

/**
 * Whole zooms are prepared by one pool of threads and tiles drawn by another, so that no tile that needs little waits for
 * one. The source and the prepared zooms lie in shared memory, once for all threads.
 */
class SourceTiles implements TileProvider {
  readonly format: TileFormat;
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly metadata: Record<string, unknown>;
  private readonly preparers: WorkerPool<TileTasks>;
  private readonly drawers: WorkerPool<TileTasks>;
  private readonly zooms = new Map<number, Promise<SharedZoom>>();
  private readonly waitsForNext: (zoom: number) => boolean;
  private readonly newerColumns = new NewerColumns();
  private readonly onWarning: Opening['onWarning'];

  constructor({ shared, described }: ReadResult, { options, threads, onWarning }: Opening) {
    this.format = options.tileFormat ?? 'mvt';
    this.minZoom = described.minZoom;
    this.maxZoom = described.maxZoom;
    this.metadata = { ...metadataOf(described, options) };
    this.onWarning = onWarning;
    this.waitsForNext = (zoom) => waitsForNextZoom(shared.grounds, zoom, shared.settings);
    const setup: TileSetup = { shared, tileFormat: this.format };
    const pool = { script: compiled('node/serve/tile-worker.js'), setup, threads };
    // Someone who zooms in quickly asks for every zoom on the way, and is waiting for the last.
    this.preparers = new WorkerPool({ ...pool, newestFirst: true });
    this.drawers = new WorkerPool({ ...pool, tasksPerThread: 4 });
  }

  async tile(zoom: number, x: number, y: number): Promise<Stored | undefined> {
    const draw = (prepared?: SharedZoom) => tryTwice(() => this.drawers.run('draw', { zoom, x, y, prepared }));
    let bytes = await draw(await this.zooms.get(zoom));
    while (bytes === 'needs its zoom') bytes = await draw(await this.prepare(zoom));
    const stored: Stored | undefined = bytes && { bytes, compression: 'gzip' };
    if (stored && this.format === 'mlt') this.warnOfColumns(stored, `${zoom}/${x}/${y}`);
    return stored;
  }

  async close(): Promise<void> {
    await Promise.all([this.preparers.close(), this.drawers.close()]);
    setImmediate(promptCollection).unref();
  }

  private warnOfColumns(tile: Stored, address: string): void {
    const told = this.newerColumns.warnings;
    this.newerColumns.add(decompress(tile), () => address);
    for (const warning of this.newerColumns.warnings) if (!told.includes(warning)) this.onWarning(warning);
  }

  private prepare(zoom: number): Promise<SharedZoom> {
    let prepared = this.zooms.get(zoom);
    if (!prepared) {
      const run = (next?: SharedZoom) =>
        tryTwice(() => this.preparers.run('prepare', { zoom, thinnedPoints: next?.thinnedPoints }));
      prepared = this.waitsForNext(zoom) ? this.prepare(zoom + 1).then(run) : run();
      prepared.catch(() => this.zooms.delete(zoom));
      this.zooms.set(zoom, prepared);
    }
    return prepared;
  }
}

/** A thread that dies takes with it tasks that were not to blame. */
function tryTwice<T>(attempt: () => Promise<T>): Promise<T> {
  return attempt().catch(attempt);
}

/**
 * V8 does not count shared memory when it decides to collect garbage, so a quiet server would keep one old source
 * after another. It does count an ordinary buffer, and one that is never touched takes no memory.
 */
function promptCollection(): ArrayBuffer {
  return new ArrayBuffer(2 ** 27);
}
