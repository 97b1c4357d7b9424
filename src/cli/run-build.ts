import { type BuildOptions, build } from '../node/build.ts';
import type { BuildProgress } from '../node/summary.ts';
import { Interruption } from './interruption.ts';
import { ProgressBar } from './progress-bar.ts';
import { formatSummary, warningsOf } from './summary-text.ts';

interface BuildFlags extends Omit<BuildOptions, 'inputs' | 'signal' | 'onProgress'> {
  layer?: string;
  quiet?: boolean;
}

export async function runBuild(paths: string[], { layer, quiet, ...options }: BuildFlags): Promise<void> {
  const bar = process.stderr.isTTY && !quiet ? new ProgressBar(process.stderr) : undefined;
  const interruption = new Interruption();
  const onProgress = (progress: BuildProgress): void => {
    // Until there is something on disk to clean up, Ctrl-C is left to end the process, which nothing can delay.
    if (progress.stage === 'tiling') interruption.defer();
    bar?.show(progress);
  };

  const inputs = paths.map((path) => ({ path, layer }));
  const summary = await build({ ...options, inputs, signal: interruption.signal, onProgress }).finally(() => {
    bar?.clear();
    interruption.release();
  });

  if (!quiet) console.log(formatSummary(summary, options, performance.now() / 1000));
  for (const warning of warningsOf(summary)) console.error(`warning: ${warning}`);
}
