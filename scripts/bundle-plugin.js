import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleWorker } from './bundle-worker.js';

/** A browser loads the result as it is: it imports no package, and holds its worker as text. Returns the files that went in. */
export async function bundlePlugin() {
  const { script, tileOptionParts, parts, inputs } = await bundleWorker();
  // Left out of the bundle, so that DovetileError is one class whichever entry point it is imported from.
  const shareErrors = (bundler) =>
    bundler.onResolve({ filter: /\/errors\.ts$/ }, () => ({ path: '../errors.js', external: true }));
  const keepPartsApart = (bundler) =>
    bundler.onResolve({ filter: /tile-option-parts\.ts$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: './tile-option-parts.js', external: true } : undefined,
    );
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
    entryPoints: ['plugin/index.ts', 'plugin/tile-option-parts.ts'],
    outdir: 'dist/maplibre',
    format: 'esm',
    minify: true,
    define: { WORKER_SCRIPT: JSON.stringify(script), TILE_OPTION_PARTS: JSON.stringify(tileOptionParts) },
    plugins: [
      { name: 'share-errors', setup: shareErrors },
      { name: 'keep-parts-apart', setup: keepPartsApart },
      { name: 'write-in-urls', setup: writeInUrls },
    ],
  });
  return inputs;
}
