// Builds src/ and plugin/ into a fresh dist/, so that a file removed from them is not packed from it.
import { execSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { compileKernel } from './compile-kernel.js';

const SMALL_PACKAGES = '@mapbox/tilebelt commander earcut flatbush pbf pmtiles polylabel robust-predicates'.split(' ');

rmSync('dist', { recursive: true, force: true });
await compileKernel();
compileLibrary();
await bundleForNode();
await bundlePlugin();
declarePlugin();

function compileLibrary() {
  tsc('tsconfig.json');
  for (const file of filesIn('src')) if (!file.endsWith('.ts')) cpSync(join('src', file), join('dist', file));
}

/**
 * The command line and a build's threads would each take longer to load their 150 files than a small build takes.
 * What is imported only when it is needed stays apart, and so do the large packages.
 */
async function bundleForNode() {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const common = {
    outdir: 'dist',
    allowOverwrite: true,
    bundle: true,
    minifySyntax: true,
    metafile: true,
    format: 'esm',
    platform: 'node',
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter(
      (name) => !SMALL_PACKAGES.includes(name),
    ),
    // For commander, which is CommonJS.
    banner: { js: 'const require = process.getBuiltinModule;' },
    logLevel: 'warning',
    plugins: [{ name: 'join-bundles', setup: joinBundles }],
  };
  const commands = readdirSync('dist/cli').filter((file) => /^run-.*\.js$/.test(file));
  const work = await build({
    ...common,
    entryPoints: ['node/threads/worker.js', ...commands.map((file) => `cli/${file}`)].map((file) => `dist/${file}`),
    entryNames: 'bundle/[name]',
    chunkNames: 'bundle/[name]-[hash]',
    splitting: true,
  });
  // In one file, so that `--help` loads no more.
  const main = await build({ ...common, entryPoints: { 'cli/main': 'dist/cli/main.js' } });
  chmodSync('dist/cli/main.js', 0o755);
  const inputs = Object.keys({ ...work.metafile.inputs, ...main.metafile.inputs });
  writeFileSync('dist/bundle/LICENSES.txt', licencesOf(inputs));
}

/** All output is one folder deep in dist/. It shares the one DovetileError class, and finds files from its old place. */
function joinBundles(bundler) {
  bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
    if (kind === 'dynamic-import' && resolveDir === resolve('dist/cli') && path.startsWith('./run-'))
      return { path: `../bundle/${basename(path)}`, external: true };
    return join(resolveDir, path) === resolve('dist/errors.js') ? { path: '../errors.js', external: true } : undefined;
  });
  bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
    const place = `new URL('../${relative('dist', path).replaceAll(sep, '/')}', import.meta.url)`;
    return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', place) };
  });
}

/** The terms of the packages that these files come from. */
function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const termsOf = (folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(folder, file), 'utf8') : `By ${author?.name ?? author}\n`;
    return `${name} ${version} (${license})\n\n${text}`;
  };
  return [...folders].map(termsOf).join('\n\n');
}

/** A browser loads the result as it is: it imports no package, and holds its worker as text. */
async function bundlePlugin() {
  const common = { bundle: true, target: 'es2022', logLevel: 'warning' };
  const worker = 'dist/maplibre/worker.js';
  await build({ ...common, entryPoints: ['plugin/worker/main.ts'], outfile: worker, format: 'iife', minify: true });

  // Left out of the bundle, so that DovetileError is one class whichever entry point it is imported from.
  const shareErrors = (bundler) =>
    bundler.onResolve({ filter: /\/errors\.ts$/ }, () => ({ path: '../errors.js', external: true }));
  await build({
    ...common,
    entryPoints: ['plugin/index.ts'],
    outfile: 'dist/maplibre/index.js',
    format: 'esm',
    define: { WORKER_SCRIPT: JSON.stringify(readFileSync(worker, 'utf8')) },
    plugins: [{ name: 'share-errors', setup: shareErrors }],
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
