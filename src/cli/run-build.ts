import { DovetileError } from '../errors.ts';
import { type BuildOptions, build } from '../node/build.ts';
import type { BuildProgress } from '../node/summary.ts';
import { type InputFlags, takeInputs } from './input-flags.ts';
import { Interruption } from './interruption.ts';
import { ProgressBar } from './progress-bar.ts';
import { formatSummary } from './summary-text.ts';
import { warningsOf } from './warnings.ts';

interface BuildFlags extends Omit<BuildOptions, 'inputs' | 'signal' | 'onProgress'>, InputFlags {
  quiet?: boolean;
}

export async function runBuild(paths: string[], { quiet, ...flags }: BuildFlags): Promise<void> {
  const { inputs, options } = takeInputs(paths, flags);
  if (options.output === undefined) {
    throw new DovetileError('BAD_OPTION', 'there is no output; name one with -o or --output, such as tiles.pmtiles');
  }
  const bar = process.stderr.isTTY && !quiet ? new ProgressBar(process.stderr) : undefined;
  const interruption = new Interruption();
  const onProgress = (progress: BuildProgress): void => {
    // Until there is something on disk to clean up, Ctrl-C is left to end the process, which nothing can delay.
    if (progress.stage === 'tiling') interruption.defer();
    bar?.show(progress);
  };

  const summary = await build({ ...options, inputs, signal: interruption.signal, onProgress }).finally(() => {
    bar?.clear();
    interruption.release();
  });

  if (!quiet) console.log(formatSummary(summary, options, performance.now() / 1000));
  for (const warning of warningsOf(summary, options)) console.error(`warning: ${warning}`);
}
