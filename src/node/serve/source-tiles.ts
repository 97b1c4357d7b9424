import { DovetileError } from '../../core/base/errors.ts';
import type { SharedTiler, SharedZoom } from '../../core/tiler/tiler.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import type { Stored } from '../archive/read/open-tileset.ts';
import { metadataOf } from '../archive/tilejson.ts';
import type { Input } from '../input/formats/input.ts';
import { filesOf } from './inputs.ts';
import type { OnDemandOptions } from './options.ts';
import type { TileFormat, TileProvider } from './provider.ts';
import { WorkerPool } from './worker-pool.ts';

interface Opening {
  options: OnDemandOptions;
  threads: number;
  signal: AbortSignal;
  onWarning(message: string): void;
}

/** Reads sources on a thread of their own, whose end frees all that reading needed, and tiles them on demand. */
export async function openSourceTiles(inputs: Input[], opening: Opening): Promise<TileProvider> {
  const { options, signal, onWarning } = opening;
  const reader = new WorkerPool('read', { threads: 1, needsStdin: filesOf(inputs).includes('-') });
  const stop = (): Promise<void> => reader.close();
  signal.addEventListener('abort', stop);
  try {
    const reading = await reader.run({ inputs, options });
    if ('failure' in reading) throw new DovetileError(reading.failure.code, reading.failure.message);
    for (const warning of reading.warnings) onWarning(warning);
    return new SourceTiles(reading.shared, reading.info, opening);
  } finally {
    signal.removeEventListener('abort', stop);
    await stop();
  }
}

/**
 * Zooms are prepared by one pool of threads and tiles drawn by another, so that no tile of a ready zoom waits for a
 * slow one. The source and the prepared zooms lie in shared memory, once for all threads.
 */
class SourceTiles implements TileProvider {
  readonly format: TileFormat;
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly metadata: Record<string, unknown>;
  private readonly preparers: WorkerPool<'prepare'>;
  private readonly drawers: WorkerPool<'draw'>;
  private readonly zooms = new Map<number, Promise<SharedZoom>>();

  constructor(shared: SharedTiler, info: TilesetInfo, { options, threads }: Opening) {
    this.format = options.tileFormat ?? 'mvt';
    this.minZoom = info.minZoom;
    this.maxZoom = info.maxZoom;
    this.metadata = { ...metadataOf(info, options) };
    // Someone who zooms in quickly asks for every zoom on the way, and is waiting for the last.
    this.preparers = new WorkerPool('prepare', { threads, shared, newestFirst: true });
    this.drawers = new WorkerPool('draw', { threads, shared, tasksPerThread: 4 });
  }

  async tile(zoom: number, x: number, y: number): Promise<Stored | undefined> {
    const prepared = await this.prepare(zoom);
    const bytes = await tryTwice(() => this.drawers.run({ zoom, x, y, prepared, tileFormat: this.format }));
    return bytes && { bytes, compression: 'gzip' };
  }

  async close(): Promise<void> {
    await Promise.all([this.preparers.close(), this.drawers.close()]);
    setImmediate(promptCollection).unref();
  }

  private prepare(zoom: number): Promise<SharedZoom> {
    let prepared = this.zooms.get(zoom);
    if (!prepared) {
      prepared = tryTwice(() => this.preparers.run({ zoom, tileFormat: this.format }));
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
