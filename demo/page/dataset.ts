import { type Remote, wrap } from 'comlink';
import type { Analysis } from '../analysis/worker.ts';
import type { Baseline } from '../baseline/worker.ts';
import type { LayerFile, Prepared, SampleName } from '../model.ts';
import { readFiles, startReader, type VisitorFile } from './read-file.ts';

/** A sample, files to read, or another layer of files that have been read. */
export type Input = SampleName | File[] | VisitorFile;

/** One set of data, and the workers that hold it. */
export interface Dataset extends Prepared {
  input: SampleName | VisitorFile;
  analysis: Remote<Analysis>;
  baseline: Remote<Baseline>;
  close(): void;
}

/** Each dataset has workers of its own, so one that fails to load leaves the one on show untouched. */
export async function openDataset(given: Input, signal: AbortSignal): Promise<Dataset> {
  const workers = [
    new Worker(new URL('../analysis/worker.ts', import.meta.url), { type: 'module' }),
    new Worker(new URL('../baseline/worker.ts', import.meta.url), { type: 'module' }),
    ...(Array.isArray(given) ? [startReader()] : []),
  ];
  const [analysis, baseline] = [wrap<Analysis>(workers[0]), wrap<Baseline>(workers[1])];
  const close = (): void => {
    for (const worker of workers) worker.terminate();
  };
  const load = async (): Promise<Dataset> => {
    const input = Array.isArray(given) ? await readFiles(workers[2], given) : given;
    workers[2]?.terminate();
    const prepared = await analysis.prepare(typeof input === 'string' ? input : layerOf(input));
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

function layerOf({ name, layers, layer }: VisitorFile): LayerFile {
  return { name: layers.size > 1 ? `the layer "${layer}" of ${name}` : name, geojson: layers.get(layer) as Blob };
}
