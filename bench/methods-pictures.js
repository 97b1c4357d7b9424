// Draws docs/methods.svg and docs/topology.svg from the output of simplifyGeoJson.
//
//     npm run build && node bench/methods-pictures.js
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import { METHOD_NAMES } from '../dist/core/base/options.js';
import { simplifyGeoJson } from '../dist/core/tools/simplify-geojson/simplify-geojson.js';

const CAPTION_HEIGHT = 40;
const GAP = 8;

const atlas = createRequire(import.meta.url)('world-atlas/countries-10m.json');
const countries = feature(atlas, atlas.objects.countries).features;
const lowCountries = countries.filter(({ properties }) => ['Belgium', 'Netherlands'].includes(properties.name));
draw('methods.svg', {
  title: 'The coast of Zeeland, simplified by each method',
  source: { type: 'FeatureCollection', features: lowCountries },
  view: { west: 3.3, north: 52.02, degrees: 1.3, side: 176 },
  columns: 5,
  panels: METHOD_NAMES.map((method) => [method, { method, tolerance: 3000 }]),
});

const contour = (level) =>
  Array.from({ length: 101 }, (_, i) => [
    0.05 + 0.009 * i,
    -0.72 + 0.04 * level + (0.14 - level / 150) * Math.sin(i / 9 + level / 12) + 0.02 * Math.sin(i / 3),
  ]);
draw('topology.svg', {
  title: 'Contour lines, simplified with each topology',
  source: {
    type: 'FeatureCollection',
    features: [
      {
        type: 'Feature',
        geometry: { type: 'MultiLineString', coordinates: Array.from({ length: 12 }, (_, level) => contour(level)) },
      },
    ],
  },
  view: { west: 0, north: 0, degrees: 1, side: 296 },
  columns: 3,
  panels: ['off', 'consistent', 'detours'].map((topology) => [topology, { topology, tolerance: 10_500 }]),
});

function draw(name, { title, source, view, columns, panels }) {
  const { side } = view;
  const [cellWidth, cellHeight] = [side + GAP, side + CAPTION_HEIGHT + GAP];
  const [width, height] = [columns * cellWidth + GAP, Math.ceil(panels.length / columns) * cellHeight + GAP];
  const cells = panels.map(([label, options], n) => {
    const paths = pathsInView(simplifyGeoJson(source, options), view);
    const dots = new Set(
      paths
        .flat()
        .filter((point) => isInView(point, side))
        .map((point) => `M${point}h0`),
    );
    return `<g transform="translate(${GAP + (n % columns) * cellWidth} ${GAP + Math.floor(n / columns) * cellHeight})">
<g clip-path="url(#view)" fill="none" stroke="#b3261e" stroke-linejoin="round"><rect width="${side}" height="${side}" fill="#f6f5f2" stroke="none"/><use href="#source"/>
<path d="${pathData(paths)}"/><path d="${[...dots].join('')}" stroke-width="3.5" stroke-linecap="round"/></g>
<text y="${side + 16}" font-weight="bold">${label}</text><text y="${side + 32}">${dots.size} vertices</text></g>`;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13">
<title>${title}</title>
<defs><clipPath id="view"><rect width="${side}" height="${side}"/></clipPath><path id="source" d="${pathData(pathsInView(source, view))}" stroke="#9aa0a6"/></defs>
<rect width="${width}" height="${height}" fill="#fff"/>
${cells.join('\n')}
</svg>\n`;
  writeFileSync(new URL(`../docs/${name}`, import.meta.url), svg);
}

/** The runs of edges that have an end in view, in the panel's pixels. */
function pathsInView({ features }, { west, north, degrees, side }) {
  const stretch = 1 / Math.cos((north * Math.PI) / 180);
  const project = ([x, y]) =>
    [x - west, (north - y) * stretch].map((value) => Math.round((10 * side * value) / degrees) / 10);
  const paths = features.flatMap(({ geometry }) => geometry.coordinates.flat(geometry.type === 'MultiPolygon' ? 1 : 0));
  const runs = [];
  for (const points of paths.map((path) => path.map(project))) {
    for (let i = 1; i < points.length; i++) {
      if (!isInView(points[i - 1], side) && !isInView(points[i], side)) continue;
      if (runs.at(-1)?.at(-1) !== points[i - 1]) runs.push([points[i - 1]]);
      runs.at(-1).push(points[i]);
    }
  }
  return runs;
}

function isInView(point, side) {
  return point.every((value) => value >= 0 && value <= side);
}

function pathData(paths) {
  return paths.map((path) => `M${path.join(' ')}`).join('');
}
