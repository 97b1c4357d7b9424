import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const BUILT = 'dist/node/site/built';
const PALETTES = `Colours from ColorBrewer, by Cynthia Brewer, Mark Harrower and The Pennsylvania State University
(Apache-2.0, https://colorbrewer2.org/), from Paul Tol, and from Masataka Okabe and Kei Ito.\n`;

/** Makes the files of the viewer's page, which `dovetile site` copies. Returns the files that went in. */
export async function bundlePage() {
  const { FONT_RANGES, fontFileOf } = await import('../dist/node/site/model/fonts.js');
  const keepMapLibreApart = (bundler) =>
    bundler.onResolve({ filter: /^maplibre-gl$/ }, () => ({ path: './maplibre-gl.js', external: true }));
  const { metafile } = await build({
    bundle: true,
    target: 'es2022',
    logLevel: 'warning',
    metafile: true,
    entryPoints: ['main.ts', 'viewer.css'].map((file) => ({ in: `src/node/site/page/${file}`, out: 'viewer' })),
    outdir: BUILT,
    format: 'esm',
    minify: true,
    external: ['*.woff2'],
    plugins: [{ name: 'keep-maplibre-apart', setup: keepMapLibreApart }],
  });
  cpSync('src/node/site/page/index.html', `${BUILT}/index.html`);

  const inputs = Object.keys(metafile.inputs);
  for (const name of ['maplibre-gl.mjs', 'maplibre-gl-worker.mjs', 'maplibre-gl.css']) {
    inputs.push(`node_modules/maplibre-gl/dist/${name}`);
    const text = readFileSync(inputs.at(-1), 'utf8').replace(/^\/\/# sourceMappingURL=.*$/m, '');
    writeFileSync(`${BUILT}/${name.replace('.mjs', '.js')}`, text);
  }
  for (const part of Object.keys(FONT_RANGES)) {
    inputs.push(`node_modules/@fontsource-variable/inter/files/inter-${part}-wght-normal.woff2`);
    cpSync(inputs.at(-1), `${BUILT}/${fontFileOf(part)}`);
  }
  const own = `dovetile (MIT)\n\n${readFileSync('LICENSE', 'utf8')}`;
  writeFileSync(`${BUILT}/LICENSES.txt`, [own, licencesOf(inputs), PALETTES].join('\n\n'));
  return inputs;
}
