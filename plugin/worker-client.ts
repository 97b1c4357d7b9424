import { type Remote, wrap } from 'comlink';
import type { CheckedOptions } from '../src/core/base/options.ts';
import type { PartUrls } from './worker/parts.ts';
import type { Tileset } from './worker/tileset.ts';

/** worker/main.ts, bundled. The build writes it in, so that no bundler or CDN has a second file to find. */
declare const WORKER_SCRIPT: string;

/** By file name. The build writes each in as `new URL(…, import.meta.url)`, which tells a bundler to copy the file. */
declare const PART_URLS: Record<string, URL>;

/** One Web Worker. Unlike Comlink's bare calls, these reject when the worker ends. */
export class WorkerClient {
  /** Why the worker ended, if it has. */
  ending?: Error;
  private readonly worker: Worker;
  private readonly inlineUrl: string;
  private readonly tileset: Remote<Tileset>;
  private readonly waiting = new Set<(error: Error) => void>();

  /** `moreScript` runs after the worker's own, unless that is at a `url`. */
  constructor(url?: string | URL, moreScript = '') {
    this.inlineUrl = url ? '' : URL.createObjectURL(new Blob([WORKER_SCRIPT, moreScript], { type: 'text/javascript' }));
    this.worker = new Worker(url || this.inlineUrl, { name: 'dovetile' });
    this.worker.postMessage({ partUrls: partUrls() } satisfies PartUrls);
    this.tileset = wrap<Tileset>(this.worker);
    this.worker.addEventListener('error', ({ message }) => {
      const remedy = url ? `check that ${url} is its script` : 'allow "worker-src blob:", or set the option workerUrl';
      this.end(new Error(`Dovetile's worker ${message ? `failed: ${message}` : `did not start; ${remedy}`}`));
    });
  }

  call<T>(send: (tileset: Remote<Tileset>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.ending) throw this.ending;
      this.waiting.add(reject);
      send(this.tileset)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Frees all that the worker holds, even in the middle of a task. */
  end(reason: Error): void {
    this.ending ??= reason;
    this.worker.terminate();
    URL.revokeObjectURL(this.inlineUrl);
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }
}

/**
 * The parts that some tile options need come by `import()`, which every bundler follows, and are run as the worker's own
 * script. Unlike the others, they then need no set-up and nothing more of a Content Security Policy.
 */
export async function partsFor(options: CheckedOptions): Promise<string> {
  const { method, topology, snap, cutHoles, maxTileBytes, compact, extent } = options;
  const isUsual = method === 'digital-zone' && topology !== 'detours' && extent === 8192 && maxTileBytes === Infinity;
  if (isUsual && !snap && !cutHoles && !compact) return '';
  // If the file is missing, the worker looks for the parts themselves, and says so if they are too.
  return import('./tile-option-parts.ts').then(
    ({ script }) => script,
    () => '',
  );
}

function partUrls(): PartUrls['partUrls'] {
  try {
    return Object.fromEntries(Object.entries(PART_URLS).map(([name, url]) => [name, url.href]));
  } catch {
    // A bundle that is no module does not know its address. Plain GeoJSON needs no part.
    return {};
  }
}
