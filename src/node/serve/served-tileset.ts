import { randomUUID } from 'node:crypto';
import { tablePathsOf } from '../../core/source/features/join-plans.ts';
import { type Body, bodyOf } from './body.ts';
import { filesOf, type NamedInput } from './inputs.ts';
import type { ServeSettings } from './options.ts';
import type { TileProvider } from './provider.ts';
import { openSourceTiles } from './source-tiles.ts';
import { openStoredTiles } from './stored-tiles.ts';
import type { TileCache } from './tile-cache.ts';
import { changesOf, refusePipes, stampOf } from './watch.ts';

/** An input as it was when it was opened. */
interface Edition {
  version: string;
  provider: TileProvider;
  underWay: Set<Promise<unknown>>;
}

/** The tiles of one name. When its files change, a new edition takes over without a request being lost. */
export class ServedTileset {
  readonly name: string;
  private readonly input: NamedInput;
  private readonly settings: ServeSettings;
  private readonly cache: TileCache;
  private readonly closing = new AbortController();
  private edition!: Edition;
  private reloading?: Promise<void>;

  static async open(input: NamedInput, settings: ServeSettings, cache: TileCache): Promise<ServedTileset> {
    const served = new ServedTileset(input, settings, cache);
    const paths =
      'tileset' in input ? [input.tileset] : filesOf([...input.sources, ...tablePathsOf(settings.sourceOptions)]);
    const isWatched = settings.watch || 'tileset' in input;
    if (isWatched) await refusePipes(paths);
    // Taken first, so that a change made during the reading is noticed.
    const stamp = await stampOf(paths);
    served.edition = await served.openEdition();
    if (isWatched) void served.follow(changesOf(paths, stamp, served.closing.signal));
    return served;
  }

  private constructor(input: NamedInput, settings: ServeSettings, cache: TileCache) {
    this.name = input.name;
    this.input = input;
    this.settings = settings;
    this.cache = cache;
  }

  /** Changes with each reload. */
  get version(): string {
    return this.edition.version;
  }

  get description(): Omit<TileProvider, 'tile' | 'close'> {
    return this.edition.provider;
  }

  /** Undefined for an empty tile. */
  tile(zoom: number, x: number, y: number): Promise<Body | undefined> {
    const { version, provider, underWay } = this.edition;
    return this.cache.get(`${version}/${zoom}/${x}/${y}`, async () => {
      const reading = provider.tile(zoom, x, y);
      underWay.add(reading);
      const stored = await reading.finally(() => underWay.delete(reading));
      return stored?.bytes.length ? bodyOf(stored) : undefined;
    });
  }

  /** Lets the tiles under way finish, and abandons a reload. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.reloading;
    await retire(this.edition);
  }

  private async follow(changes: AsyncIterable<void>): Promise<void> {
    for await (const _ of changes) {
      this.reloading = this.reload();
      await this.reloading;
    }
  }

  private async reload(): Promise<void> {
    const { onReload, onWarning } = this.settings;
    const old = this.edition;
    try {
      this.edition = await this.openEdition();
      onReload?.(this.name);
    } catch (error) {
      if (!this.closing.signal.aborted) onWarning(`${this.name} was not reloaded: ${(error as Error).message}`);
    }
    if (this.edition !== old) await retire(old).catch((error) => onWarning(`${this.name}: ${error.message}`));
  }

  private async openEdition(): Promise<Edition> {
    const { input, settings } = this;
    const provider =
      'tileset' in input
        ? await openStoredTiles(input.tileset, settings.onWarning)
        : await openSourceTiles(input.sources, {
            options: settings.sourceOptions,
            sharesOptions: settings.inputs.length > input.sources.length,
            threads: settings.threads,
            signal: this.closing.signal,
            onWarning: (message) => settings.onWarning(`${this.name}: ${message}`),
          });
    return { version: randomUUID(), provider, underWay: new Set() };
  }
}

async function retire({ provider, underWay }: Edition): Promise<void> {
  await Promise.allSettled(underWay);
  await provider.close();
}
