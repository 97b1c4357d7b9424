// Builds src/ and plugin/ into a fresh dist/, so that a file removed from them is not packed from it.

import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { bundleForNode } from './bundle-for-node.js';
import { bundlePage } from './bundle-page.js';
import { bundlePlugin } from './bundle-plugin.js';
import { compileKernel } from './compile-kernel.js';
import { licencesOf } from './licences.js';

const BUNDLING = { bundle: true, target: 'es2022', logLevel: 'warning', metafile: true };

rmSync('dist', { recursive: true, force: true });
await compileKernel();
compileLibrary();
const borrowed = [await inlineStyleSpec(), await bundlePage(), await bundleForNode(), await bundlePlugin()];
writeFileSync('dist/LICENSES.txt', licencesOf(borrowed.flat()));
await bundleReact();
declarePlugin();

function compileLibrary() {
  tsc('tsconfig.json');
  for (const file of filesIn('src')) if (!file.endsWith('.ts')) cpSync(join('src', file), join('dist', file));
  // It is bundled from its source.
  rmSync('dist/node/site/page', { recursive: true });
  // Users copy dist/errors.js along with the plugin, so the one DovetileError class lives there.
  renameSync('dist/core/base/errors.js', 'dist/errors.js');
  writeFileSync('dist/core/base/errors.js', "export * from '../../errors.js';\n");
}

/**
 * Filters and `set` need parts of this package. Installed, it would take 8 MB, and bring another that warns on Node 20.
 * Each file gets its own part, as every build loads the small one.
 */
async function inlineStyleSpec() {
  const { metafile } = await build({
    ...BUNDLING,
    entryPoints: ['filter.js', 'expression.js'].map((file) => `dist/core/source/features/${file}`),
    outdir: 'dist/core/source/features',
    allowOverwrite: true,
    format: 'esm',
    external: ['../../base/*', './expression.js'],
  });
  return Object.keys(metafile.inputs);
}

/** It imports the plugin, so that a page which uses both has one copy. */
function bundleReact() {
  const sharePlugin = (bundler) =>
    bundler.onResolve({ filter: /^\.\.\/index\.ts$/ }, () => ({ path: '../index.js', external: true }));
  return build({
    ...BUNDLING,
    entryPoints: ['plugin/react/index.ts'],
    outfile: 'dist/maplibre/react/index.js',
    format: 'esm',
    packages: 'external',
    plugins: [{ name: 'share-plugin', setup: sharePlugin }],
  });
}

/** plugin/ lies beside src/, but dist/maplibre/ lies inside what src/ becomes, so its imports lose that step. */
function declarePlugin() {
  const draft = 'dist/.plugin-types';
  tsc('plugin/tsconfig.json');
  for (const file of filesIn(join(draft, 'plugin'))) {
    const target = join('dist/maplibre', file);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, readFileSync(join(draft, 'plugin', file), 'utf8').replaceAll('../src/', '../'));
  }
  rmSync(draft, { recursive: true });
}

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)).map((file) => join(entry.name, file)) : entry.name,
  );
}

function tsc(project) {
  try {
    execSync(`tsc -p ${project}`, { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
}
