// Writes a sample of the sweep for the tests, which run without GDAL: one system of each kind that converts as in GDAL.
//
//     npm run build && node bench/crs-sample.js

import { writeFileSync } from 'node:fs';
import { lookUpProjection } from '../dist/node/input/crs/geodesy.js';
import { gdalSystems, metresBetween } from './crs-gdal.js';

/** Every system is given as its code and its .prj, and in one of these by turns. */
const LONG_FORMS = ['wkt1', 'wkt2', 'projjson', 'wkt2019', 'proj'];

const kindsMet = new Set();
const sample = gdalSystems().filter((system) => {
  const kinds = kindsOf(system.forms.projjson).filter((kind) => !kindsMet.has(kind));
  if (kinds.length === 0 || !isPlain(system)) return false;
  for (const kind of kinds) kindsMet.add(kind);
  return true;
});
const rows = sample.map(({ name, forms, points, places }, n) => {
  const form = LONG_FORMS[n % LONG_FORMS.length];
  // A PROJ string may leave the datum out.
  const isWhole = forms[form] && (form !== 'proj' || /\+datum=WGS84/.test(forms.proj));
  const texts = [forms.code, forms.prj, forms[isWhole ? form : 'wkt2019']];
  return [name, points[0], places[0].map((degrees) => Number(degrees.toFixed(7))), texts];
});
writeFileSync('test/node/input/crs/sweep-sample.jsonl', rows.map((row) => `${JSON.stringify(row)}\n`).join(''));

function kindsOf({ type, conversion, base_crs, datum = base_crs?.datum, coordinate_system }) {
  const axes = coordinate_system?.axis ?? [];
  return [
    type,
    `method ${conversion?.method.name}`,
    `meridian ${datum?.prime_meridian?.name}`,
    `axes ${axes.map(({ direction }) => direction)}`,
    `unit ${axes[0]?.unit?.name}`,
  ];
}

/** Leaves out the systems that the sweep counts as warned of or refused. Those have tests of their own. */
function isPlain({ forms, points, places }) {
  if (!places[0] || !forms.prj) return false;
  return [forms.code, forms.prj, forms.wkt1 ?? forms.code].every((crs) => {
    const projection = lookUpProjection(crs);
    return projection.doubts && metresBetween(projection.transform?.(...points[0]) ?? points[0], places[0]) <= 10;
  });
}
