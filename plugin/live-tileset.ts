import type { Remote } from 'comlink';
import { type Outcome, resultOf } from '../src/core/base/outcome.ts';
import type { ChangedFeature } from '../src/core/tiler/live/live-tiler.ts';
import { type EditJob, JobQueue, type LoadJob } from './job-queue.ts';
import { inPluginWords } from './messages.ts';
import { TileQueue } from './tile-queue.ts';
import type { HeldTile } from './tile-reloader.ts';
import { withoutProxies } from './without-proxies.ts';
import type { Edit } from './worker/edits.ts';
import type { Input } from './worker/read-inputs.ts';
import type { Loaded, TileAddress, Tileset, TilesetOptions } from './worker/tileset.ts';
import { partsFor, WorkerClient } from './worker-client.ts';

/** Called when a load's turn comes. What it throws is the load's error. */
export type Describe = () => Promise<[Input[], TilesetOptions]>;

export interface Listener {
  heldTiles(): HeldTile[];
  /** The worker now makes its tiles from new data. */
  onLoad(loaded: Loaded): void;
  /** Edits have been tried, and the tiles that they touch are marked as stale. */
  onEdit(): void;
  onLoadError(error: Error): void;
  onTileError(error: Error): void;
}

const FIRST_PATIENCE_MS = 2000;
const TILE_WAIT_MS = 1000;

export const offMap = (): Error => new DOMException('The source is on no map', 'AbortError');

/** A tileset in a worker. Loads, edits and questions take their turns. One that fails leaves the data as it was. */
export class LiveTileset {
  /** Of the data in the worker. */
  loaded?: Loaded;
  /** Why the latest load failed, if it did. */
  error?: Error;
  private readonly listener: Listener;
  private readonly workerUrl?: string | URL;
  private readonly tiles = new TileQueue();
  private readonly jobs = new JobQueue<Describe>();
  private worker?: WorkerClient;
  private isWorking = false;
  private isEditing = false;
  private reading?: { isDownload?: boolean; isCancelled?: boolean; deadline?: ReturnType<typeof setTimeout> };
  private patienceMs = FIRST_PATIENCE_MS;
  private isEdited = false;
  private isClosed = false;

  constructor(listener: Listener, workerUrl?: string | URL) {
    this.listener = listener;
    this.workerUrl = workerUrl;
  }

  get isBusy(): boolean {
    return this.isEditing || this.reading !== undefined || this.jobs.hasChange;
  }

  /**
   * Resolves when this data or later data is read, or its fault reported. A load under way may finish first, or data
   * that is polled faster than it comes would never show. It is cancelled if it takes too long, or if it is a download
   * and the new data is at hand.
   */
  load(describe: Describe, isDownload: boolean): Promise<void> {
    const { reading } = this;
    if (reading?.isDownload && !isDownload) this.cancelReading();
    else if (reading) {
      reading.deadline ??= setTimeout(() => {
        // So that even the slowest server is heard in the end.
        this.patienceMs *= 2;
        this.cancelReading();
      }, this.patienceMs);
    }
    return this.inTurn(this.jobs.load(describe));
  }

  edit(edit: Edit): Promise<ChangedFeature[]> {
    this.isEdited = true;
    return this.inTurn(this.jobs.edit(edit));
  }

  /** Answers from the data as all earlier calls leave it. */
  ask<Answer>(question: (tileset: Remote<Tileset>) => Promise<Outcome<Answer>>): Promise<Answer> {
    return this.inTurn(this.jobs.ask(async () => unwrap(await this.workerWithData().call(question))));
  }

  /** A tile that fails is reported and left empty, because MapLibre never reloads a failed vector tile. */
  tile(address: TileAddress, pixelRatio: number, signal: AbortSignal): Promise<ArrayBuffer | undefined> {
    return this.tiles.run(async () => {
      try {
        return this.loaded && (await this.worker?.call((tileset) => tileset.tile(address, pixelRatio)));
      } catch (error) {
        this.tell(() => this.listener.onTileError(error as Error));
        return undefined;
      }
    }, signal);
  }

  /** Ends the worker. If its data is edited and is not about to be replaced, it first gives that as a file a layer. */
  close(): Promise<Record<string, Blob>> | undefined {
    this.isClosed = true;
    const end = (): void => {
      this.loaded = undefined;
      this.error = offMap();
      this.worker?.end(this.error);
    };
    if (this.isEdited && this.loaded && !this.reading && !this.jobs.hasLoad) {
      return this.ask((tileset) => tileset.files()).finally(end);
    }
    end();
    return undefined;
  }

  private inTurn<Result>(result: Promise<Result>): Promise<Result> {
    if (!this.isWorking) this.work();
    return result;
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    // So that calls in a row are sent as one, and that no listener runs before the call returns.
    await undefined;
    for (let job = this.jobs.take(); job; job = this.jobs.take()) {
      if (Array.isArray(job)) await this.runEdits(job);
      else await ('ask' in job ? job.ask() : this.runLoad(job));
    }
    this.isWorking = false;
  }

  private async runLoad(job: LoadJob<Describe>): Promise<void> {
    const reading: typeof this.reading = {};
    this.reading = reading;
    const outcome = await this.send(job.data, reading).catch((error: Error) => error);
    clearTimeout(reading.deadline);
    this.reading = undefined;
    if ('layers' in outcome) {
      this.loaded = outcome;
      this.error = undefined;
      this.isEdited = this.jobs.hasChange;
      this.tell(() => this.listener.onLoad(outcome));
    } else if (reading.isCancelled) {
      return this.jobs.passOver(job);
    } else {
      this.error = outcome;
      this.tell(() => this.listener.onLoadError(outcome));
    }
    job.resolve();
  }

  private async send(describe: Describe, reading: { isDownload?: boolean; isCancelled?: boolean }): Promise<Loaded> {
    const request = await describe();
    const parts = this.workerUrl ? '' : await partsFor(request[1].tileOptions);
    if (this.isClosed || reading.isCancelled) throw offMap();
    reading.isDownload = request[0].some((input) => 'url' in input);
    if (!this.worker || this.worker.ending) this.worker = new WorkerClient(this.workerUrl, parts);
    const outcome = await this.worker.call(async (tileset): Promise<Outcome<Loaded>> => {
      try {
        return await tileset.load(...request);
      } catch (error) {
        if ((error as Error).name !== 'DataCloneError') throw error;
        return tileset.load(...withoutProxies(request));
      }
    });
    return unwrap(outcome);
  }

  private cancelReading(): void {
    if (this.reading) this.reading.isCancelled = true;
    // If the worker has ended, the load says so.
    this.worker?.call((tileset) => tileset.stopReading()).catch(() => {});
  }

  private async runEdits(jobs: EditJob[]): Promise<void> {
    this.isEditing = true;
    // A tile that a map asks for from now on is made after the edits.
    const held = this.listener.heldTiles();
    const [edits, addresses] = [jobs.map(({ edit }) => edit), held.map(({ address }) => address)];
    try {
      const { outcomes, touched } = await this.workerWithData().call((tileset) => tileset.edit(edits, addresses));
      for (const n of touched) held[n].isStale = true;
      for (const [n, job] of jobs.entries()) job.resolve(Promise.resolve(outcomes[n]).then(unwrap));
    } catch (error) {
      for (const job of jobs) job.reject(error);
    }
    this.isEditing = false;
    this.tell(() => this.listener.onEdit());
    if (this.jobs.hasChange) await this.tilesShown();
  }

  /** In a drag, the next edit would reach the worker before the requests for this one's tiles, and hold them up. */
  private tilesShown(): Promise<unknown> {
    const loads = this.listener.heldTiles().map(({ next, loading }) => next ?? loading);
    // Before version 6, the load of a tile that leaves the view may never settle.
    return Promise.race([Promise.allSettled(loads), new Promise((resolve) => setTimeout(resolve, TILE_WAIT_MS))]);
  }

  private workerWithData(): WorkerClient {
    if (this.loaded && this.worker) return this.worker;
    throw this.error;
  }

  private tell(news: () => void): void {
    try {
      if (!this.isClosed) news();
    } catch (error) {
      // A page's event handler that throws must not stop later jobs.
      reportError(error);
    }
  }
}

function unwrap<Result>(outcome: Outcome<Result>): Result {
  if ('failure' in outcome) outcome.failure.message = inPluginWords(outcome.failure.message);
  return resultOf(outcome);
}
