import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { mapPositions } from '../../../../src/core/source/geojson/transform.ts';
import { readFeatures } from '../../../../src/node/input/read-features.ts';
import { scratch } from '../../../support/scratch.js';

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** The two features that most fixtures hold. */
export const PARCELS = String(fixture('parcels.geojsonl')).trim().split('\n').map(JSON.parse);

/** The parts of a Shapefile among the fixtures, by the names they are to have. */
export function shapefile(stem, as = stem, endings = ['shp', 'shx', 'dbf', 'prj']) {
  return Object.fromEntries(endings.map((ending) => [`${as}.${ending}`, fixture(`${stem}.${ending}`)]));
}

export function zip(files, options) {
  const entries = Object.entries(files).map(([name, content]) => [name, new Uint8Array(Buffer.from(content))]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: '2020-01-01', ...options }));
}

/** `columns` holds a type and the values by name. `geo` is the GeoParquet metadata. */
export function parquet(columns, geo, options) {
  const columnData = Object.entries(columns).map(([name, [type, ...data]]) => ({ name, type, data }));
  const kvMetadata = geo && [{ key: 'geo', value: JSON.stringify(geo) }];
  return Buffer.from(parquetWriteBuffer({ columnData, kvMetadata, ...options }));
}

/** Reads the first of `files`, which are written side by side. Positions are rounded to a centimetre. */
export function read(files, options = {}, layer = undefined) {
  return readInputs([{ path: scratch(files).path(Object.keys(files)[0]), layer }], options);
}

export async function readInputs(inputs, options = {}) {
  const found = { features: [], layers: [], warnings: [] };
  const round = (position) => position.slice(0, 2).map((value) => Math.round(value * 1e7) / 1e7 + 0);
  await readFeatures(inputs, options, {
    onWarning: (warning) => found.warnings.push(warning),
    onFeature(feature, layer) {
      found.features.push({ ...feature, geometry: feature.geometry && mapPositions(feature.geometry, round) });
      found.layers.push(layer);
    },
  });
  const [geometries, properties] = ['geometry', 'properties'].map((key) => found.features.map((one) => one[key]));
  return { ...found, geometries, properties };
}

export const point = (x, y) => ({ type: 'Point', coordinates: [x, y] });
