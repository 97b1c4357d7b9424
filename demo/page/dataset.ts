import { type Remote, wrap } from 'comlink';
import type { Analysis } from '../analysis/worker.ts';
import type { Baseline } from '../baseline/worker.ts';
import type { Prepared, SampleName } from '../model.ts';

/** One set of data, and the workers that hold it. */
export interface Dataset extends Prepared {
  input: SampleName | File;
  analysis: Remote<Analysis>;
  baseline: Remote<Baseline>;
  close(): void;
}

/** Each dataset has workers of its own, so one that fails to load leaves the one on show untouched. */
export async function openDataset(input: SampleName | File, signal: AbortSignal): Promise<Dataset> {
  const workers = [
    new Worker(new URL('../analysis/worker.ts', import.meta.url), { type: 'module' }),
    new Worker(new URL('../baseline/worker.ts', import.meta.url), { type: 'module' }),
  ];
  const [analysis, baseline] = [wrap<Analysis>(workers[0]), wrap<Baseline>(workers[1])];
  const close = (): void => {
    for (const worker of workers) worker.terminate();
  };
  const load = async (): Promise<Dataset> => {
    const prepared = await analysis.prepare(input);
    await baseline.load(prepared);
    return { ...prepared, input, analysis, baseline, close };
  };
  const failure = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    for (const worker of workers) worker.onerror = () => reject(new Error('a worker stopped; reload the page'));
  });
  try {
    return await Promise.race([load(), failure]);
  } catch (error) {
    close();
    throw error;
  }
}
