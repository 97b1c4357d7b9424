import type { Outcome } from '../src/core/base/outcome.ts';
import { resultOf } from '../src/core/base/outcome.ts';
import type { TilesetInfo } from '../src/core/tiler/tileset-info.ts';
import { TileQueue } from './tile-queue.ts';
import type { Input, LoadOptions } from './worker/read-inputs.ts';
import type { Loaded, TileAddress } from './worker/tileset.ts';
import { WorkerClient } from './worker-client.ts';

export interface Listener {
  /** The worker now makes its tiles from new data. */
  onLoad(loaded: Loaded): void;
  onError(error: Error): void;
}

/**
 * A tileset in a worker, whose data can be replaced. One load runs at a time, and of those asked for meanwhile only the
 * last follows it. A load that fails leaves the earlier data in place.
 */
export class LiveTileset {
  /** Of the data in the worker. */
  info?: TilesetInfo;
  /** Why the latest load failed, if it did. */
  error?: Error;
  /** Resolves when no load is left to do. It never rejects. */
  settled = Promise.resolve();
  private readonly listener: Listener;
  private readonly workerUrl?: string | URL;
  private readonly queue = new TileQueue();
  private worker?: WorkerClient;
  private next?: () => [Input[], LoadOptions];
  private isLoading = false;
  private isClosed = false;

  constructor(listener: Listener, workerUrl?: string | URL) {
    this.listener = listener;
    this.workerUrl = workerUrl;
  }

  /** `describe` is called when the load's turn comes. What it throws is the load's error. */
  load(describe: () => [Input[], LoadOptions]): Promise<void> {
    this.next = describe;
    // If the worker has ended, the running load says so.
    if (this.isLoading) this.worker?.call((tileset) => tileset.stopReading()).catch(() => {});
    else this.settled = this.loadUntilLatest();
    return this.settled;
  }

  /** A tile that fails is reported and left empty, because MapLibre never reloads a failed vector tile. */
  tile(address: TileAddress, pixelRatio: number, signal: AbortSignal): Promise<ArrayBuffer | undefined> {
    return this.queue.run(async () => {
      try {
        return this.info && (await this.worker?.call((tileset) => tileset.tile(address, pixelRatio)));
      } catch (error) {
        if (!this.isClosed) this.listener.onError(error as Error);
        return undefined;
      }
    }, signal);
  }

  close(): void {
    this.isClosed = true;
    this.next = undefined;
    this.error = new DOMException('The source is on no map', 'AbortError');
    this.worker?.end(this.error);
  }

  private async loadUntilLatest(): Promise<void> {
    this.isLoading = true;
    // So that of several calls in a row only the last is sent, and that no listener runs before the call returns.
    await undefined;
    while (this.next) {
      const describe = this.next;
      this.next = undefined;
      const outcome = await this.send(describe).catch((error: Error) => error);
      if (this.isClosed) break;
      this.announce(outcome);
    }
    this.isLoading = false;
  }

  private async send(describe: () => [Input[], LoadOptions]): Promise<Loaded> {
    const [inputs, options] = describe();
    if (!this.worker || this.worker.ending) this.worker = new WorkerClient(this.workerUrl);
    const outcome = await this.worker.call(async (tileset): Promise<Outcome<Loaded>> => {
      try {
        return await tileset.load(inputs, options);
      } catch (error) {
        if ((error as Error).name !== 'DataCloneError') throw error;
        return tileset.load(inputs.map(withPlainObjects), options);
      }
    });
    return resultOf(outcome);
  }

  private announce(outcome: Loaded | Error): void {
    try {
      if ('info' in outcome) {
        this.info = outcome.info;
        this.error = undefined;
        this.listener.onLoad(outcome);
      } else if (!this.next) {
        this.error = outcome;
        this.listener.onError(outcome);
      }
    } catch (error) {
      // A page's event handler that throws must not stop later loads.
      reportError(error);
    }
  }
}

/** The proxies in which frameworks wrap their state cannot be sent to a worker. */
function withPlainObjects(input: Input): Input {
  return 'geojson' in input ? { ...input, geojson: JSON.parse(JSON.stringify(input.geojson)) } : input;
}
