// Makes the plugin's worker.js and its parts. They are CommonJS chunks, which plugin/worker/parts.ts loads.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'rolldown';
import { deferredCode, isOfTileOption } from './worker-deferred.js';
import { ESRI_FOLDER, tables } from './worker-tables.js';

/** Vite makes a data: URL of a smaller file, and a strict Content Security Policy refuses that. */
const LEAST_PART_BYTES = 4096;

/** Returns the worker's own script, that of the parts for tile options, the names of all parts, and the files that went in. */
export async function bundleWorker() {
  const { output } = await build({
    input: { worker: 'plugin/worker/main.ts' },
    platform: 'browser',
    preserveEntrySignatures: false,
    // The published bundle of pmtiles cannot be trimmed to the two functions that are used.
    resolve: {
      alias: { pmtiles: resolve('node_modules/pmtiles/src/index.ts'), buffer: resolve('node_modules/buffer') },
    },
    // No module but the first does anything by being imported. Saying so keeps the deferred code out of the worker's script.
    treeshake: { moduleSideEffects: (id) => /zip\.js|proj4/.test(id) || id.endsWith('main.ts') },
    transform: { target: 'es2022', define: { 'import.meta': '{}' }, inject: { Buffer: ['buffer', 'Buffer'] } },
    plugins: [webStreams, tables, deferredCode, importAsPart],
    write: false,
    // A part's name changes with its content, so that a worker never runs that of another version.
    output: {
      format: 'cjs',
      chunkFileNames: ({ name }) => `parts/${name === 'lib' ? 'proj4' : name}-[hash].js`,
      minify: true,
      comments: false,
      strict: true,
    },
  });
  mkdirSync('dist/maplibre/parts', { recursive: true });
  const [entry, ...parts] = output;
  if (entry.imports.length > 0) throw new Error(`the worker cannot start without ${entry.imports}`);
  const scriptOf = ({ fileName, code }) =>
    `dovetileParts.define('${basename(fileName)}',(exports,require)=>{${code}});`;
  for (const part of parts) writeFileSync(`dist/maplibre/${part.fileName}`, scriptOf(part).padEnd(LEAST_PART_BYTES));

  const ofTileOptions = new Set(parts.filter(({ facadeModuleId }) => isOfTileOption(facadeModuleId)));
  for (const { imports } of ofTileOptions) {
    for (const part of parts) if (imports.includes(part.fileName)) ofTileOptions.add(part);
  }
  const [script, tileOptionParts] = [`(exports=>{${entry.code}})({});`, [...ofTileOptions].map(scriptOf).join('')];
  writeFileSync('dist/maplibre/worker.js', script + tileOptionParts);
  return {
    script,
    tileOptionParts,
    parts: parts.map(({ fileName }) => basename(fileName)),
    inputs: [...output.flatMap((chunk) => chunk.moduleIds), ESRI_FOLDER],
  };
}

const importAsPart = {
  name: 'import-as-part',
  renderChunk(code) {
    const result = code.replace(
      /Promise\.resolve\(\)\.then\(\(\) => require\(("[^"]+")\)\)/g,
      'dovetileParts.import($1)',
    );
    const [missed] = /Promise\.resolve\(\)\.then.{0,80}require\(.*|importNow\(Promise.*/.exec(result) ?? [];
    if (missed) throw new Error(`this import does not become a part of the worker: ${missed}`);
    return result;
  },
};

/** csv-parse takes from Node what a browser has as globals. */
const webStreams = {
  name: 'web-streams',
  resolveId: (path) => (path === 'node:stream/web' ? '\0web-streams' : undefined),
  load: (id) => (id === '\0web-streams' ? 'export const { TransformStream, CountQueuingStrategy } = self;' : undefined),
};
