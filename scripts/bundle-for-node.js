// The command line and a build's threads would each take longer to load their 150 files than a small build takes.
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';

const SMALL_PACKAGES =
  '@mapbox/tilebelt comlink commander earcut flatbush pbf pmtiles polylabel robust-predicates'.split(' ');

/** What is imported only when it is needed stays apart, and so do the large packages. Returns the files that went in. */
export async function bundleForNode() {
  const commands = readdirSync('dist/node/cli').filter((file) => /^run-.*\.js$/.test(file) && file !== 'run-build.js');
  const inputs = [
    // A build loads nothing of the other commands.
    await bundle(['node/build/threads/worker.js', 'node/cli/run-build.js'], 'bundle'),
    await bundle(
      commands.map((file) => `node/cli/${file}`),
      'bundle',
    ),
    // In one file, so that `--help` loads no more.
    await bundle(['node/cli/main.js'], 'cli', false),
  ];
  chmodSync('dist/cli/main.js', 0o755);
  return inputs.flat();
}

async function bundle(entries, folder, codeSplitting = true) {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const large = Object.keys({ ...dependencies, ...optionalDependencies }).filter(
    (name) => !SMALL_PACKAGES.includes(name),
  );
  const { output } = await build({
    input: entries.map((file) => `dist/${file}`),
    platform: 'node',
    external: (id) => large.some((name) => `${id}/`.startsWith(`${name}/`)),
    preserveEntrySignatures: 'allow-extension',
    plugins: [joinBundles, gunzipWithZlib],
    output: { dir: `dist/${folder}`, comments: false, codeSplitting },
  });
  return output.flatMap((chunk) => chunk.moduleIds);
}

/** All output is one folder deep in dist/. It shares the one DovetileError class, and finds files from its old place. */
const joinBundles = {
  name: 'join-bundles',
  resolveId(path, importer, { kind }) {
    const file = importer && path.startsWith('.') ? join(dirname(importer), path) : '';
    if (kind === 'dynamic-import' && file.startsWith(resolve('dist/node/cli/run-')))
      return { id: `../bundle/${basename(path)}`, external: 'absolute' };
    return file === resolve('dist/errors.js') ? { id: '../errors.js', external: 'absolute' } : undefined;
  },
  transform(code, file) {
    const place = `new URL('../${relative('dist', file).replaceAll(sep, '/')}', import.meta.url)`;
    return code.replaceAll('import.meta.url', place);
  },
};

/** The PMTiles reader falls back on fflate, which each thread would spend some 5 ms on loading. Node has its own. */
const gunzipWithZlib = {
  name: 'gunzip-with-zlib',
  resolveId: (path) => (path === 'fflate' ? '\0fflate' : undefined),
  load: (id) => (id === '\0fflate' ? "export { gunzipSync as decompressSync } from 'node:zlib';" : undefined),
};
