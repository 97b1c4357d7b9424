import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { DovetileError } from '../../core/base/errors.ts';
import { tablePathsOf } from '../../core/source/features/join-plans.ts';
import { openTileset } from '../archive/read/open-tileset.ts';
import type { TilesetFacts } from '../site/model/description.ts';
import { survey } from '../site/survey/survey.ts';
import { type Body, bodyOf, type Encoding } from './body.ts';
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
  facts?: Promise<TilesetFacts>;
}

/** The tiles of one name. When its files change, a new edition takes over without a request being lost. */
export class ServedTileset {
  readonly name: string;
  /** Why the last reload failed, in words for any client. */
  reloadError?: string;
  private readonly input: NamedInput;
  private readonly settings: ServeSettings;
  private readonly cache: TileCache;
  private readonly closing = new AbortController();
  private readonly paths: string[];
  private edition!: Edition;
  private reloading?: Promise<void>;

  static async open(input: NamedInput, settings: ServeSettings, cache: TileCache): Promise<ServedTileset> {
    const served = new ServedTileset(input, settings, cache);
    const { paths } = served;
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
    this.paths =
      'tileset' in input ? [input.tileset] : filesOf([...input.sources, ...tablePathsOf(settings.sourceOptions)]);
  }

  /** Changes with each reload. */
  get version(): string {
    return this.edition.version;
  }

  get description(): Omit<TileProvider, 'tile' | 'close'> {
    return this.edition.provider;
  }

  /** Undefined for an empty tile. Each encoding is cached by itself, as most servers are asked for only one. */
  tile(zoom: number, x: number, y: number, encoding: Encoding): Promise<Body | undefined> {
    const { version, provider, underWay } = this.edition;
    return this.cache.get(`${version}/${zoom}/${x}/${y}.${encoding}`, async () => {
      const reading = provider.tile(zoom, x, y);
      underWay.add(reading);
      const stored = await reading.finally(() => underWay.delete(reading));
      return stored?.bytes.length ? bodyOf(stored, encoding) : undefined;
    });
  }

  /** What a map must know of it. That may take a look at some tiles, so it waits until it is asked for. */
  facts(): Promise<TilesetFacts> {
    const { edition } = this;
    if (!edition.facts) {
      edition.facts = this.survey(edition.provider);
      edition.underWay.add(edition.facts);
      edition.facts.catch(() => delete edition.facts);
    }
    return edition.facts;
  }

  /** Lets the tiles under way finish, and abandons a reload. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.reloading;
    await retire(this.edition);
  }

  private async survey(provider: TileProvider): Promise<TilesetFacts> {
    const { input, closing } = this;
    const { minZoom, maxZoom, format, metadata } = provider;
    async function* tiles(zoom: number) {
      if (!('tileset' in input)) return;
      const stored = await openTileset(input.tileset);
      try {
        yield* stored.tiles(zoom);
      } finally {
        await stored.close();
      }
    }
    const tile: TileProvider['tile'] = async (...address) =>
      closing.signal.aborted ? undefined : provider.tile(...address);
    return survey({ minZoom, maxZoom, format, metadata, tile, tiles });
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
      this.reloadError = undefined;
      onReload?.(this.name);
    } catch (error) {
      if (this.edition === old) this.reloadError = publicMessageOf(error, this.paths);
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

/** Clients learn the names of files, but not where they are. */
function publicMessageOf(error: unknown, paths: string[]): string {
  if (!(error instanceof DovetileError)) return "the server's log says why";
  return paths.reduce((message, path) => message.replaceAll(path, () => basename(path)), error.message);
}

async function retire({ provider, underWay }: Edition): Promise<void> {
  await Promise.allSettled(underWay);
  await provider.close();
}
