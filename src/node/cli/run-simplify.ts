import { type SimplifyFileOptions, type SimplifySummary, simplify } from '../tools/simplify.ts';
import { Interruption } from './interruption.ts';
import { formatBytes, formatCount, formatMetres } from './summary-text.ts';

interface SimplifyFlags extends Omit<SimplifyFileOptions, 'input' | 'signal' | 'onStage'> {
  quiet?: boolean;
}

export async function runSimplify(input: string, { quiet, ...options }: SimplifyFlags): Promise<void> {
  const interruption = new Interruption();
  const summary = await simplify({
    ...options,
    input,
    signal: interruption.signal,
    // Until there is something on disk to clean up, Ctrl-C is left to end the process.
    onStage: (stage) => stage === 'writing' && interruption.defer(),
  }).finally(() => interruption.release());

  if (!quiet) console.log(formatSummary(summary, options));
  for (const warning of summary.warnings) console.error(`warning: ${warning}`);
}

function formatSummary(summary: SimplifySummary, { output, zoom }: SimplifyFlags): string {
  const { features, verticesBefore, verticesAfter, worstError, outputBytes } = summary;
  const error = zoom === undefined ? formatMetres(worstError) : `${worstError.toFixed(2)} pixels at zoom ${zoom}`;
  const content = `${formatCount(features)} ${features === 1 ? 'feature' : 'features'}`;
  return [
    `Kept ${formatCount(verticesAfter)} of ${formatCount(verticesBefore)} vertices. The worst error is ${error}.`,
    `Wrote ${output} (${formatBytes(outputBytes)}) in ${(performance.now() / 1000).toFixed(1)} s: ${content}.`,
  ].join('\n');
}
