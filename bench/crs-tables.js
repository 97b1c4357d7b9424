// Writes the tables in src/core/input/crs/tables/ from the EPSG Dataset that PROJ holds.
//
//     npm run build && node bench/crs-tables.js

import { writeFileSync } from 'node:fs';
import { plainName } from '../dist/core/input/crs/system.js';
import { createTransforms } from '../dist/core/input/crs/transforms.js';
import { lookUpProjection } from '../dist/node/input/crs/geodesy.js';
import { datumRows } from './crs-datums.js';
import { gdalSystems, metresBetween } from './crs-gdal.js';

const SAME_METRES = 1;

const systems = gdalSystems();
write('datums', datumRows(systems));
// With this table empty, a code means what Esri's list says.
write('codes', []);
write('codes', systems.filter(needsRow).map(codeRowOf));

function write(table, rows) {
  const text = rows.map((row) => `${JSON.stringify(row)}\n`).join('');
  for (const folder of ['src', 'dist']) writeFileSync(`${folder}/core/input/crs/tables/${table}.jsonl`, text);
}

/** Whether Esri's list lacks the code, or gives it another meaning or a much smaller area than PROJ does. */
function needsRow({ forms, points }) {
  const [esri, proj] = [forms.code, forms.wkt2019].map((crs) => read(crs, points));
  if (!esri || !proj) return proj !== undefined;
  const differs = esri.places.some((place, n) => metresBetween(place, proj.places[n]) > SAME_METRES);
  return differs || (esri.strays && !proj.strays);
}

function read(crs, points) {
  const warnings = [];
  try {
    const transform = createTransforms(lookUpProjection, {}, (warning) => warnings.push(warning))(crs, () => '');
    const places = points.map((point) => transform?.(...point) ?? point);
    return { places, strays: warnings.some((warning) => warning.includes('far outside')) };
  } catch (error) {
    if (error.code !== 'BAD_COORDINATES') throw error;
    return undefined;
  }
}

function codeRowOf({ name, forms }) {
  const horizontalName = forms.projjson.components?.[0].name;
  const horizontal = systems.findLast(
    (system) =>
      system.name === horizontalName &&
      system.forms.projjson.coordinate_system?.axis.length === 2 &&
      system.forms.code.startsWith('EPSG'),
  );
  if (horizontal) return { keys: [forms.code], horizontal: Number(horizontal.forms.code.slice('EPSG:'.length)) };
  const esriName = /"(.*?)"/.exec(forms.prj ?? '')?.[1] ?? name;
  const names = new Set([name, esriName].map((text) => `name ${plainName(text)}`));
  return { keys: [forms.code, ...names], wkt: shortened(forms.wkt2019) };
}

/** Without the prose, and the units and codes that go without saying. */
function shortened(wkt) {
  return wkt
    .replace(/(SCOPE|AREA)\["([^"]|"")*"\],?|,(REMARK|MEMBER)\["([^"]|"")*"\]|,ORDER\[\d\]/g, '')
    .replace(/,ID\["EPSG",(8[6-9]\d\d|9[08]\d\d|10\d\d)\](?=\],(PARAMETER|PRIMEM)|\]\],CS)/g, '')
    .replace(/,SCALEUNIT\["unity",1\]/g, '')
    .replace(/,ANGLEUNIT\["degree",[\d.]+\]/g, (unit) => (wkt.includes('"grad"') ? unit : ''));
}
