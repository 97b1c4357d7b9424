import { availableParallelism } from 'node:os';
import { refuse } from '../../core/base/option-kinds.ts';
import { checkOptions, type TileOptions } from '../../core/base/options.ts';
import { checkFeatureOptions, type FeatureOptions } from '../../core/source/features/options.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import { checkOutputOptions, type OutputOptions } from '../archive/output-options.ts';
import type { ServeInput } from './inputs.ts';

/** What decides the tiles of a source. It must survive structured cloning, as it is sent to worker threads. */
export type OnDemandOptions = TileOptions & ReadOptions & FeatureOptions & OutputOptions;

export interface TileHandlerOptions extends OnDemandOptions {
  /** Tilesets and sources. Each is served under its file's name, unless it is given a `name`. */
  inputs: readonly ServeInput[];
  /** Reads a source again when its file changes. A tileset is always opened again. */
  watch?: boolean;
  /** The prefix of the paths that the handler is given, such as `/tiles`. */
  basePath?: string;
  /** Where clients reach the handler: a URL, or a path on the request's host. By default the request tells. */
  publicUrl?: string;
  /** The most that cached tiles may take, in megabytes. Default 128. */
  cacheSize?: number;
  /** How many seconds a client may use a tile without asking again. Default 0. */
  maxAge?: number;
  /** For each source, the most threads that draw tiles, and the most that prepare zooms. Default: the cores, up to 4. */
  threads?: number;
  /** Told what was left out of a source, and of reloads and tiles that failed. Default `console.warn`. */
  onWarning?(message: string): void;
  /** Told that a changed input is now being served. */
  onReload?(name: string): void;
}

export type ServeSettings = ReturnType<typeof checkServeOptions>;

/** Fills in the defaults, and throws `BAD_OPTION` on a value out of range. */
export function checkServeOptions(options: TileHandlerOptions) {
  const {
    inputs,
    watch = false,
    basePath = '',
    publicUrl,
    cacheSize = 128,
    maxAge = 0,
    threads = Math.min(4, availableParallelism()),
    onWarning = console.warn,
    onReload,
    ...sourceOptions
  } = { ...options };

  checkOptions(sourceOptions);
  checkFeatureOptions(sourceOptions);
  checkOutputOptions(sourceOptions);
  if (!(Number.isFinite(cacheSize) && cacheSize >= 0)) refuse('the cache size', cacheSize, '0 or more megabytes');
  if (!(Number.isSafeInteger(maxAge) && maxAge >= 0)) refuse('the max age', maxAge, '0 or more whole seconds');
  if (!(Number.isInteger(threads) && threads >= 1)) refuse('the number of threads', threads, 'a whole number from 1');
  if (basePath !== '' && !isPath(basePath)) refuse('the base path', basePath, 'a path such as /tiles');
  if (publicUrl !== undefined && !isPath(publicUrl) && !isWebUrl(publicUrl)) {
    refuse('the public URL', publicUrl, 'like https://example.com/tiles or /tiles, with no query');
  }
  return {
    inputs,
    watch,
    basePath: withoutFinalSlash(new URL(basePath, 'http://host').pathname),
    publicUrl,
    cacheBytes: Math.floor(cacheSize * 1e6),
    maxAgeSeconds: maxAge,
    threads,
    onWarning,
    onReload,
    sourceOptions,
  };
}

/** Whether `text` is a path from the root, which no parser of URLs would take for a host. */
export function isPath(text: string): boolean {
  return /^\/(?!\/)[^?#\\\t\r\n]*$/.test(text);
}

export function withoutFinalSlash(url: string): string {
  return url.endsWith('/') ? url.slice(0, -1) : url;
}

function isWebUrl(text: string): boolean {
  return /^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text);
}
