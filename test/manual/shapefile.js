// Writes a shapefile of lines or polygons in degrees, for the manual's commands to read.
const SHAPE_TYPES = { LineString: 3, Polygon: 5, MultiPolygon: 5 };
const HEADER_BYTES = 100;
const FIELD_BYTES = 32;

/** The files by name. Shells must be clockwise, and all features have the properties of the first. */
export function shapefileOf(stem, features) {
  const records = features.map(({ geometry }, i) => recordOf(geometry, i + 1));
  const shapes = Buffer.concat([Buffer.alloc(HEADER_BYTES), ...records]);
  shapes.writeInt32BE(9994, 0);
  shapes.writeInt32BE(shapes.length / 2, 24);
  shapes.writeInt32LE(1000, 28);
  shapes.writeInt32LE(SHAPE_TYPES[features[0].geometry.type], 32);
  return { [`${stem}.shp`]: shapes, [`${stem}.dbf`]: tableOf(features.map(({ properties }) => properties)) };
}

/** West, south, east and north. */
export const boxOf = (positions) =>
  [Math.min, Math.max].flatMap((extreme) => [0, 1].map((axis) => extreme(...positions.map((at) => at[axis]))));

export const partsOf = ({ type, coordinates }) =>
  type === 'LineString' ? [coordinates] : coordinates.flat(type === 'Polygon' ? 0 : 1);

function recordOf(geometry, number) {
  const parts = partsOf(geometry);
  const positions = parts.flat();
  const starts = parts.map((_, i) => parts.slice(0, i).flat().length);
  const content = [
    Int32Array.of(SHAPE_TYPES[geometry.type]),
    Float64Array.from(boxOf(positions)),
    Int32Array.of(parts.length, positions.length, ...starts),
    Float64Array.from(positions.flat()),
  ];
  const record = Buffer.concat([Buffer.alloc(8), ...content.map(({ buffer }) => Buffer.from(buffer))]);
  record.writeInt32BE(number, 0);
  record.writeInt32BE((record.length - 8) / 2, 4);
  return record;
}

function tableOf(rows) {
  const names = Object.keys(rows[0]);
  const header = Buffer.alloc(32 * (names.length + 1) + 1);
  header[0] = 3;
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + FIELD_BYTES * names.length, 10);
  for (const [i, name] of names.entries()) {
    const at = 32 * (i + 1);
    header.write(name, at);
    header.write(typeof rows[0][name] === 'number' ? 'N' : 'C', at + 11);
    header[at + 16] = FIELD_BYTES;
  }
  header[header.length - 1] = 0x0d;
  const cellOf = (value) => Buffer.from(String(value).padEnd(FIELD_BYTES)).subarray(0, FIELD_BYTES);
  const cells = rows.flatMap((row) => [Buffer.from(' '), ...names.map((name) => cellOf(row[name]))]);
  return Buffer.concat([header, ...cells]);
}
