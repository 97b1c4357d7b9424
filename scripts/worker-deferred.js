// The pipeline imports the code of every option, and cannot await. In the plugin's worker the exports below are stand-ins,
// which load their part when they are first used. The part has its own copy of their file, and the bundler trims each copy
// to what is used of it. So such a file must not export a class that is tested with `instanceof`.
import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** By part, and then by file in src/core/. Plain GeoJSON with the default options must use none of these. */
const DEFERRED = {
  set: { 'source/features/expression.ts': ['compileFormula'] },
  filter: { 'source/features/filter.ts': ['compileFilter'] },
  figures: {
    'generalise/choose/chooser.ts': ['Chooser'],
    'generalise/choose/grounds.ts': ['groundsOf'],
    'generalise/inventory/take-inventory.ts': ['takeInventory'],
    'generalise/show/merged-attributes.ts': ['MergedAttributes'],
    'generalise/show/summaries.ts': ['addSummary'],
    'generalise/show/unions.ts': ['Unions'],
    'generalise/show/contribution.ts': ['contributionOf'],
    'tiler/crowded.ts': ['crowdingOf'],
    'tiler/fitting.ts': ['Fitting'],
    'tiler/live/cluster-queries.ts': ['childrenOf', 'clusterWithId'],
  },
  methods: {
    'simplify/methods/digital-strip.ts': ['digitalStrip'],
    'simplify/methods/shortest-path.ts': ['shortestPath', 'diffArea', 'sumArea', 'sumAreaApprox'],
    'simplify/guards/detours.ts': ['detours'],
    'simplify/guards/moves.ts': ['Moves'],
  },
  compact: { 'zoom/compact/compact.ts': ['Compactor'] },
  snap: { 'topology/snapping/snap.ts': ['snapSource'] },
  'cut-holes': { 'tile/cut-holes.ts': ['cutHoles'] },
  'vertex-edits': { 'tiler/live/vertex-edits.ts': ['nearestVertex', 'moveVertex', 'addVertex', 'removeVertex'] },
  // The plugin never borrows geometry, and always has a last zoom.
  unused: {
    'source/geojson/flat-feature.ts': ['FlatFeatureParser'],
    'tiler/point-spacing.ts': ['countBySpacing'],
  },
};

const FILES = Object.entries(DEFERRED).flatMap(([part, files]) =>
  Object.entries(files).map(([path, names]) => {
    const file = resolve('src/core', path);
    const beside = (kind) => join(dirname(file), `${kind}.${basename(file)}`);
    return { part, names, file, facade: beside('facade'), copy: beside('deferred') };
  }),
);
const PART = '\0deferred/';
const quoted = JSON.stringify;

/** These options need nothing of a page but the plugin's modules, as in the first release. See plugin/worker-client.ts. */
export const isOfTileOption = (id) =>
  ['figures', 'methods', 'compact', 'snap', 'cut-holes'].some((part) => id === PART + part);

export const deferredCode = {
  name: 'deferred-code',
  resolveId(specifier, importer) {
    if (specifier.startsWith('deferred:')) return PART + specifier.slice('deferred:'.length);
    if (FILES.some(({ copy }) => copy === specifier)) return specifier;
    if (!specifier.startsWith('.')) return undefined;
    const target = FILES.find(({ file }) => file === resolve(dirname(importer), specifier));
    return target && FILES.some(({ copy, part }) => copy === importer && part === target.part)
      ? target.copy
      : target?.facade;
  },
  load(id) {
    if (id.startsWith(PART)) {
      const files = FILES.filter(({ part }) => PART + part === id);
      return files.map(({ names, copy }) => `export { ${names} } from ${quoted(copy)};`).join('\n');
    }
    const found = FILES.find(({ facade, copy }) => facade === id || copy === id);
    return found && (found.copy === id ? readFileSync(found.file, 'utf8') : facadeOf(found));
  },
};

function facadeOf({ part, names, file }) {
  const standIn = (name) =>
    `export const ${name} = /* @__PURE__ */ standIn(() => import('deferred:${part}'), '${name}');`;
  return `import { standIn } from ${quoted(resolve('plugin/worker/parts.ts'))};
    export * from ${quoted(file)};
    ${names.map(standIn).join('\n')}`;
}
