// Reads points in every EPSG and Esri coordinate system that GDAL knows, in each form that files give it in, and
// compares them with GDAL. Prints the table of docs/coordinate-systems.md, and fails if any is wrong with no warning.
//
//     npm run build && node bench/crs.js [--list VERDICT] [CODE...]

import { parseArgs } from 'node:util';
import { createTransforms } from '../dist/core/input/crs/transforms.js';
import { lookUpProjection } from '../dist/node/input/crs/geodesy.js';
import { gdalSystems, metresBetween, placesByText } from './crs-gdal.js';

const TOLERANCE_METRES = 10;
const FORMS = {
  code: 'Code',
  prj: '`.prj` (Esri WKT)',
  wkt1: 'GeoPackage (WKT 1)',
  wkt2: 'GeoPackage (WKT 2, 2015)',
  wkt2019: 'FlatGeobuf (WKT 2, 2019)',
  projjson: 'GeoParquet (PROJJSON)',
  proj: 'PROJ string',
};
const VERDICTS = {
  near: 'Within 10 m',
  cautious: 'Within 10 m, and warned',
  warned: 'Further, and warned',
  refused: 'Refused',
  silent: 'Silent misses',
  stray: 'Wrongly called outside its area',
};

const { values: flags, positionals: codes } = parseArgs({
  options: { list: { type: 'string' } },
  allowPositionals: true,
});
const everySystem = gdalSystems();
const systems = everySystem.filter(({ forms }) => codes.length === 0 || codes.includes(forms.code));
const judgedByText = [];
const rows = Object.keys(FORMS).map(sweep);
console.log(`| Form | Systems | ${Object.values(VERDICTS).join(' | ')} |`);
console.log(`| --- |${' --: |'.repeat(Object.keys(VERDICTS).length + 1)}`);
for (const { form, counts } of rows) {
  const cells = [Object.values(counts).reduce((sum, count) => sum + count), ...Object.values(counts)];
  console.log(`| ${FORMS[form]} | ${cells.map((count) => count.toLocaleString('en')).join(' | ')} |`);
}
console.log(
  `\nGDAL itself converts no point of ${systems.filter(({ places }) => !places.some(Boolean)).length} of its ${systems.length} systems.`,
);
console.log(`Compared with GDAL's reading of the same text: ${judgedByText.join(', ') || 'none'}.`);
if (rows.some(({ counts }) => counts.silent + counts.stray > 0)) process.exitCode = 1;

function sweep(form) {
  const counts = Object.fromEntries(Object.keys(VERDICTS).map((verdict) => [verdict, 0]));
  for (const { name, area, forms, points, places, projPlaces } of systems) {
    const expected = form === 'proj' ? projPlaces : places;
    const pairs = points
      .map((point, n) => [point, expected[n]])
      .filter(([, place]) => place && Math.abs(place[1]) <= 90);
    if (!forms[form] || pairs.length === 0) continue;
    const hasArea = hasOwnArea(forms, form, area);
    let { verdict, detail } = judge(forms[form], pairs, hasArea);
    if (verdict === 'silent' && form !== 'code') {
      const other = otherReadings(
        forms,
        form,
        pairs.map(([point]) => point),
      )
        .map((reading) => judge(forms[form], reading, hasArea))
        .find((result) => result.verdict !== 'silent');
      if (other) judgedByText.push(`${forms.code} (${form})`);
      ({ verdict, detail } = other ?? { verdict, detail });
    }
    counts[verdict]++;
    if ((flags.list ?? 'silent,stray').includes(verdict))
      console.error([verdict, form, forms.code, name, detail].join('\t'));
  }
  return { form, counts };
}

/** A withdrawn system may have none, or GDAL gives its successor's. A PROJ string cannot say that it is for the world. */
function hasOwnArea({ projjson: { bbox } }, form, area) {
  if (!bbox || !area || (form === 'proj' && area[2] - area[0] === 360)) return false;
  return Math.abs(area[0] - bbox.west_longitude) + Math.abs(area[2] - bbox.east_longitude) < 1;
}

/** A form can say less than the code does: a .prj has no axes, and two systems can have the very same one. */
function otherReadings(forms, form, points) {
  const twins = everySystem.filter((other) => other.forms !== forms && other.forms[form] === forms[form]);
  return [forms[form], ...twins.map((twin) => twin.forms.code)]
    .map((crs) => placesByText(crs, points))
    .map((places) => points.map((point, n) => [point, places[n]]));
}

function judge(crs, pairs, hasArea) {
  let all;
  try {
    all = read(crs, pairs);
  } catch (error) {
    if (!error.code) throw error;
    return { verdict: 'refused', detail: error.message };
  }
  const misses = pairs.filter((_, n) => !(all.errorsMetres[n] <= TOLERANCE_METRES));
  for (const pair of misses) {
    // Read alone, so that another point's warning does not excuse it.
    const { errorsMetres, warnings } = read(crs, [pair]);
    if (!warnings.some((warning) => errorsMetres[0] <= admittedMetres(warning))) {
      return {
        verdict: 'silent',
        detail: `${errorsMetres[0].toFixed(0)} m at ${pair[1].map((value) => value.toFixed(2))} ${warnings}`,
      };
    }
  }
  const stray = all.warnings.find((warning) => warning.includes('far outside'));
  if (stray && hasArea) return { verdict: 'stray', detail: stray };
  const detail = `${Math.max(...all.errorsMetres).toFixed(0)} m ${all.warnings[0] ?? ''}`;
  return { verdict: misses.length > 0 ? 'warned' : all.warnings.length > 0 ? 'cautious' : 'near', detail };
}

function read(crs, pairs) {
  const warnings = [];
  const transform = createTransforms(lookUpProjection, {}, (warning) => warnings.push(warning))(crs, () => 'sweep');
  return {
    errorsMetres: pairs.map(([point, place]) => metresBetween(transform?.(...point) ?? point, place)),
    warnings,
  };
}

function admittedMetres(warning) {
  const [, distance, unit] = /up to ([\d.]+) (k?m)\b/.exec(warning) ?? [];
  return Number(distance) * (unit === 'km' ? 1000 : 1);
}
