import { DovetileError } from '../errors.ts';
import { checkOptions, type TileOptions } from '../options.ts';
import type { Notices } from '../project/source.ts';
import type { ReadOptions } from '../read/read-options.ts';
import { Tiler } from '../tiler.ts';
import { type CheckedInput, checkInputs, type Input, nameOf } from './input.ts';
import { describeNotices } from './notices.ts';
import { planOutput } from './output.ts';
import { readSource } from './read-source.ts';
import type { BuildProgress, BuildSummary } from './summary.ts';
import { writeTileset } from './write-tileset.ts';

export interface BuildOptions extends TileOptions, ReadOptions {
  /** GeoJSON files, gzipped or not, or GeoJSON in memory. A file's layer is named after it unless one is given. */
  inputs: readonly Input[];
  /** A path that ends in `.pmtiles` for an archive. With no ending, or with a final slash, it is a z/x/y folder. */
  output: string;
  /** Replaces an existing archive or tileset folder. */
  force?: boolean;
  /** Whether tiles are gzipped. By default they are in an archive, and are not in a folder. */
  gzip?: boolean;
  /** Stops the build, which then rejects with the signal's reason and leaves no output. */
  signal?: AbortSignal;
  onProgress?(progress: BuildProgress): void;
}

/** Builds a tileset. The output appears whole or not at all. Anything the caller can mend is a `DovetileError`. */
export async function build(options: BuildOptions): Promise<BuildSummary> {
  const settings = checkOptions(options);
  const inputs = checkInputs(options?.inputs);
  const inputPaths = inputs.flatMap((input) => ('path' in input ? [input.path] : []));
  const output = planOutput(options.output, options.force ?? false, inputPaths);
  const { signal, onProgress } = options;
  const warnings: string[] = [];

  const source = await readSource(
    options.inputs,
    { ...options, ...settings },
    {
      signal,
      onProgress: (fraction) => onProgress?.({ stage: 'reading', fraction }),
      onWarning: (warning) => warnings.push(warning),
    },
  );

  onProgress?.({ stage: 'joining' });
  signal?.throwIfAborted();
  const tiler = new Tiler(source, settings);
  if (tiler.info.features === 0) throw nothingToDraw(inputs, tiler.info.notices);

  const written = await writeTileset(tiler, output, options);
  return { ...tiler.info, ...written, warnings };
}

function nothingToDraw(inputs: CheckedInput[], notices: Notices): DovetileError {
  const cause = describeNotices(notices, 'leftOut').join('; ') || 'there are no features';
  const names = inputs.map(nameOf).join(', ');
  return new DovetileError('NOTHING_TO_DRAW', `nothing to draw in ${names}: ${cause}; check how the data was exported`);
}
