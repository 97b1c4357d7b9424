import type { FeatureOptions } from '../features/options.ts';
import { checkOptions, type TileOptions } from '../options.ts';
import type { ReadOptions } from '../read/read-options.ts';
import { checkOutputOptions, type OutputOptions } from '../write/output-options.ts';
import { checkInputs, type Input } from './input.ts';
import { openTiler } from './open-tiler.ts';
import { planOutput } from './output.ts';
import { storedRunsOf } from './stored-runs.ts';
import type { BuildProgress, BuildSummary } from './summary.ts';
import { ThreadPool } from './threads/pool.ts';
import { writeTileset } from './write-tileset.ts';

export interface BuildOptions extends TileOptions, ReadOptions, FeatureOptions, OutputOptions {
  /** GeoJSON files, gzipped or not, or GeoJSON in memory. A file's layer is named after it unless one is given. */
  inputs: readonly Input[];
  /** A path that ends in `.pmtiles` or `.mbtiles` for an archive. With no ending, or a final slash, it is a folder. */
  output: string;
  /** Replaces an existing archive or tileset folder. */
  force?: boolean;
  /** Whether tiles are gzipped. By default they are in an archive, and are not in a folder. */
  gzip?: boolean;
  /** How many threads do the work. By default, one for each core. The output is the same for any number. */
  threads?: number;
  /** Stops the build, which then rejects with the signal's reason and leaves no output. */
  signal?: AbortSignal;
  onProgress?(progress: BuildProgress): void;
}

/** Builds a tileset. The output appears whole or not at all. Anything the caller can mend is a `DovetileError`. */
export async function build(options: BuildOptions): Promise<BuildSummary> {
  checkOptions(options);
  const inputPaths = checkInputs(options?.inputs).flatMap((input) => ('path' in input ? [input.path] : []));
  checkOutputOptions(options);
  const { inputs, signal, onProgress, ...plainOptions } = options;
  const pool = new ThreadPool(options.threads, signal);
  const output = planOutput(options.output, options.force ?? false, inputPaths);
  const warnings: string[] = [];
  const hooks = {
    signal,
    onProgress: (fraction: number) => onProgress?.({ stage: 'reading', fraction }),
    onWarning: (warning: string) => warnings.push(warning),
    onJoining: () => onProgress?.({ stage: 'joining' }),
  };

  try {
    const tiler = await openTiler(inputs, plainOptions, hooks, pool);
    const { info } = tiler;
    const written = await writeTileset({ info, storedRuns: storedRunsOf(tiler, pool) }, output, options);
    return { ...info, ...written, warnings };
  } finally {
    await pool.close();
  }
}
