import { DovetileError } from '../../core/base/errors.ts';
import { type BuildOptions, build } from '../build/build.ts';
import type { BuildProgress } from '../build/summary.ts';
import { tuneEngineForBuild } from './engine-flags.ts';
import { Interruption } from './interruption.ts';
import { ProgressBar } from './progress-bar.ts';
import { ProgressLog } from './progress-log.ts';
import { formatSummary } from './summary-text.ts';
import { type InputFlags, takeInputs } from './take-inputs.ts';
import { warningsOf } from './warnings.ts';

const RESUME_HINT = 'Stopped. The finished pieces are kept: run the same command with --resume to go on.';

interface BuildFlags extends Omit<BuildOptions, 'inputs' | 'signal' | 'onProgress'>, InputFlags {
  quiet?: boolean;
}

export async function runBuild(paths: string[], { quiet, ...flags }: BuildFlags): Promise<void> {
  const { inputs, options } = takeInputs(paths, flags);
  if (options.output === undefined) {
    throw new DovetileError('BAD_OPTION', 'there is no output; name one with -o or --output, such as tiles.pmtiles');
  }
  tuneEngineForBuild();
  const display = quiet ? undefined : openDisplay();
  const interruption = new Interruption();
  let hasPieces = false;
  const onProgress = (progress: BuildProgress): void => {
    // Until there is something on disk to clean up, Ctrl-C is left to end the process, which nothing can delay.
    if (isOnDisk(progress)) interruption.defer();
    hasPieces ||= progress.stage === 'pieces';
    if (progress.stage === 'waiting') {
      display?.clear();
      console.error(`warning: ${progress.message}`);
    }
    display?.show(progress);
  };

  const summary = await build({ ...options, inputs, signal: interruption.signal, onProgress }).finally(() => {
    display?.clear();
    if (hasPieces && interruption.signal.aborted) console.error(RESUME_HINT);
    interruption.release();
  });

  if (!quiet) console.log(formatSummary(summary, options, performance.now() / 1000));
  for (const warning of warningsOf(summary, options)) console.error(`warning: ${warning}`);
}

function isOnDisk(progress: BuildProgress): boolean {
  if (progress.stage === 'reading') return progress.isOnDisk === true;
  return progress.stage === 'pieces' || progress.stage === 'tiling';
}

function openDisplay(): ProgressBar | ProgressLog {
  return process.stderr.isTTY ? new ProgressBar(process.stderr) : new ProgressLog(console.error);
}
