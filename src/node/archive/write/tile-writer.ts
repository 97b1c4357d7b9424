import type { TileRun } from '../../../core/tile/tile-run.ts';
import type { OutputOptions } from '../output-options.ts';
import type { Described, Metadata } from '../tilejson.ts';

export type StoredRun = Pick<TileRun, 'zoom' | 'tileId' | 'count' | 'bytes'>;

/** Stores a tileset in one format, at a path that did not exist. Making it whole or nothing is the caller's job. */
export interface TileWriter {
  /** Runs come in order of tile id. Their bytes are stored as they are, so the caller does any converting and gzipping. */
  add(run: StoredRun): void | Promise<void>;
  /** Completes the tileset, and returns its size in bytes. `given` takes the place of what `info` comes to. */
  finish(info: Described, given?: Partial<Metadata>): number | Promise<number>;
  /** Lets go of open files, whether or not the tileset is complete. */
  close(): void;
}

export interface WriterOptions extends OutputOptions {
  /** Whether the tiles will arrive gzipped. */
  gzip: boolean;
  /** Awaited within long loops. It throws to stop them. */
  pause(): Promise<void>;
}
