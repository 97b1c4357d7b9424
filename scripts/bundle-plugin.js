import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleWorker } from './bundle-worker.js';

/** A browser loads the result as it is: it imports no package, and holds its worker as text. Returns the files that went in. */
export async function bundlePlugin() {
  const { parts, inputs } = await bundleWorker();
  // Left out of the bundle, so that DovetileError is one class whichever entry point it is imported from.
  const shareErrors = (bundler) =>
    bundler.onResolve({ filter: /\/errors\.ts$/ }, () => ({ path: '../errors.js', external: true }));
  const urls = parts.map((name) => `'${name}': new URL('./parts/${name}', import.meta.url)`);
  const writeInUrls = (bundler) =>
    bundler.onLoad({ filter: /worker-client\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('(PART_URLS)', `({ ${urls} })`),
      loader: 'ts',
    }));
  await build({
    bundle: true,
    target: 'es2022',
    logLevel: 'warning',
    entryPoints: ['plugin/index.ts'],
    outfile: 'dist/maplibre/index.js',
    format: 'esm',
    minify: true,
    define: { WORKER_SCRIPT: JSON.stringify(readFileSync('dist/maplibre/worker.js', 'utf8')) },
    plugins: [
      { name: 'share-errors', setup: shareErrors },
      { name: 'write-in-urls', setup: writeInUrls },
    ],
  });
  return inputs;
}
