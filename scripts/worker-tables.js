// Makes modules of the large tables, so that each is a part of the plugin's worker.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const ESRI_FOLDER = 'node_modules/@esri/proj-codes';

/** So many definitions of projected systems share a part. Most files name no code, and need only names and areas. */
const DEFINITIONS_PER_PART = 2048;

const IMPORT_NOW = `import { importNow } from ${JSON.stringify(resolve('plugin/worker/parts.ts'))};`;

/** JSON is parsed sooner than code, and is left alone by a bundler's minifier. */
const literalOf = (value) => `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;

export const tables = {
  name: 'tables',
  resolveId: (path) => (path.startsWith('tables:') ? `\0tables/${path.slice('tables:'.length)}` : undefined),
  load: (id) => (id.startsWith('\0tables/') ? moduleOf(id.slice('\0tables/'.length)) : undefined),
  transform(code, id) {
    // The code pages of East Asia are nine tenths of iconv-lite.
    if (!/iconv-lite.encodings.dbcs-data\.js$/.test(id)) return undefined;
    const importNow = `require(${JSON.stringify(resolve('plugin/worker/parts.ts'))}).importNow`;
    return code.replace(/require\(("\.\/tables\/[^"]+")\)/g, `${importNow}(import($1)).default`);
  },
};

function moduleOf(name) {
  if (name === 'geographic-systems') return `export default ${literalOf(esriList('geogcs'))};`;
  if (name === 'projected-systems') return projectedSystems();
  const [, part] = /^definitions-(\d+)$/.exec(name) ?? [];
  if (part) {
    const entries = esriList('projcs').slice(part * DEFINITIONS_PER_PART, (Number(part) + 1) * DEFINITIONS_PER_PART);
    return `export default ${literalOf(entries.map(({ wkt }) => wkt))};`;
  }
  return `export default ${JSON.stringify(readFileSync(`src/core/input/crs/tables/${name}.jsonl`, 'utf8'))};`;
}

function projectedSystems() {
  const entries = esriList('projcs').map(({ wkt, ...entry }) => entry);
  const count = Math.ceil(entries.length / DEFINITIONS_PER_PART);
  const loaders = Array.from({ length: count }, (_, part) => `() => importNow(import('tables:definitions-${part}'))`);
  return `${IMPORT_NOW}
    const loaders = [${loaders}];
    const wktOf = (n) => loaders[Math.floor(n / ${DEFINITIONS_PER_PART})]().default[n % ${DEFINITIONS_PER_PART}];
    export default ${literalOf(entries)}.map((entry, n) => ({ ...entry, get wkt() { return wktOf(n); } }));`;
}

/** With only the members of `EsriEntry`. */
function esriList(kind) {
  const [entries] = Object.values(JSON.parse(readFileSync(`${ESRI_FOLDER}/pe_list_${kind}.json`, 'utf8')));
  return entries.map(({ wkid, latestWkid, gcsWkid, name, description, wkt, extent }) => ({
    ...{ wkid, latestWkid, gcsWkid, name, description, wkt },
    extent: extent.map(({ slat, nlat, llon, rlon }) => ({ slat, nlat, llon, rlon })),
  }));
}
