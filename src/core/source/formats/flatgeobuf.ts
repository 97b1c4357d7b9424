// FlatGeobuf 3: a header, an optional index and the features, each a FlatBuffers table after its length.
import type { Geometry } from 'geojson';
import { fromFloat32 } from './exact-values.ts';
import { FlatTable } from './flat-table.ts';
import {
  type BadFeature,
  type ByteSource,
  checkFeatureBytes,
  orBadFeature,
  type RawFeature,
  type RawLayer,
  viewOf,
} from './raw-layer.ts';
import {
  buildGeometry,
  checkDepth,
  type GeometryBuilder,
  MEMBER_TYPES,
  type TypeName,
  typeOfCode,
} from './simple-features.ts';
import { readPositions } from './wkb.ts';

const MAGIC_BYTES = 8;
const INDEX_NODE_BYTES = 40;

// The numbers of the fields in the format's header.fbs and feature.fbs.
const HEADER = { geometryType: 2, columns: 7, featuresCount: 8, indexNodeSize: 9, crs: 10 };
const COLUMN = { name: 0, type: 1 };
const CRS = { org: 0, code: 1, wkt: 4, codeString: 5 };
const FEATURE = { geometry: 0, properties: 1, columns: 2 };
const GEOMETRY = { ends: 0, xy: 1, type: 6, parts: 7 };

const utf8 = new TextDecoder();
const asText = (view: DataView): string => utf8.decode(view);

/** By column type: the size of a value, which is 0 where it comes before the value, and how to read it. */
const COLUMN_TYPES: [bytes: number, read: (view: DataView) => unknown][] = [
  [1, (view) => view.getInt8(0)],
  [1, (view) => view.getUint8(0)],
  [1, (view) => view.getUint8(0) !== 0],
  [2, (view) => view.getInt16(0, true)],
  [2, (view) => view.getUint16(0, true)],
  [4, (view) => view.getInt32(0, true)],
  [4, (view) => view.getUint32(0, true)],
  [8, (view) => view.getBigInt64(0, true)],
  [8, (view) => view.getBigUint64(0, true)],
  [4, (view) => fromFloat32(view.getFloat32(0, true))],
  [8, (view) => view.getFloat64(0, true)],
  [0, asText],
  [0, asText],
  [0, asText],
  [0, (view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength)],
];

interface Column {
  name: string;
  type: number;
}

export function readFlatGeobuf(file: ByteSource): RawLayer {
  let at = MAGIC_BYTES;
  const nextRecord = (): Uint8Array => {
    const length = viewOf(file.read(at, 4)).getUint32(0, true);
    checkFeatureBytes(length);
    at += 4 + length;
    return file.read(at - length, length);
  };

  const header = FlatTable.root(nextRecord());
  const count = header.uint64(HEADER.featuresCount);
  const columns = header.tables(HEADER.columns).map(toColumn);
  const typeCode = header.uint8(HEADER.geometryType);
  at += indexBytes(count, header.uint16(HEADER.indexNodeSize, 16));

  const readFeature = (record: Uint8Array, builder: GeometryBuilder): RawFeature => {
    const feature = FlatTable.root(record);
    const geometry = feature.table(FEATURE.geometry);
    const ownColumns = feature.tables(FEATURE.columns).map(toColumn);
    return {
      properties: readProperties(feature.vector(FEATURE.properties, 1), ownColumns.length > 0 ? ownColumns : columns),
      geometry: geometry && readGeometry(geometry, typeCode ? typeOfCode(typeCode) : undefined, builder),
    };
  };
  function* features(): Generator<RawFeature | BadFeature> {
    // A count of 0 means that the writer did not know it.
    for (let n = 0; n < count || at < file.size; n++) {
      const record = nextRecord();
      yield orBadFeature(() => buildGeometry((builder) => readFeature(record, builder)));
    }
  }
  return { crs: crsOf(header.table(HEADER.crs)), count, features: features() };
}

function toColumn(column: FlatTable): Column {
  return { name: column.text(COLUMN.name), type: column.uint8(COLUMN.type) };
}

function crsOf(crs: FlatTable | undefined): string | undefined {
  if (!crs) return undefined;
  const code = crs.int32(CRS.code) || crs.text(CRS.codeString);
  return crs.text(CRS.wkt) || (code ? `${crs.text(CRS.org) || 'EPSG'}:${code}` : undefined);
}

/** The index is a packed R-tree with a leaf for each feature, and at least one level above the leaves. */
function indexBytes(count: number, nodeSize: number): number {
  if (count === 0 || nodeSize === 0) return 0;
  let nodes = count;
  let level = count;
  do {
    level = Math.ceil(level / Math.max(2, nodeSize));
    nodes += level;
  } while (level > 1);
  return nodes * INDEX_NODE_BYTES;
}

function readProperties(bytes: Uint8Array, columns: Column[]): Record<string, unknown> {
  const view = viewOf(bytes);
  const entries: [string, unknown][] = [];
  for (let at = 0; at + 2 <= bytes.length; ) {
    const column = columns[view.getUint16(at, true)];
    if (!COLUMN_TYPES[column?.type]) throw new Error('a value belongs to no column');
    const [fixedBytes, read] = COLUMN_TYPES[column.type];
    const start = at + (fixedBytes ? 2 : 6);
    at = start + (fixedBytes || view.getUint32(at + 2, true));
    if (at > bytes.length) throw new Error('a value overruns its feature');
    entries.push([column.name, read(viewOf(bytes.subarray(start, at)))]);
  }
  return Object.fromEntries(entries);
}

function readGeometry(table: FlatTable, implied: TypeName | undefined, builder: GeometryBuilder, depth = 0): Geometry {
  checkDepth(depth);
  const code = table.uint8(GEOMETRY.type);
  const type = code || !implied ? typeOfCode(code) : implied;
  const memberType = MEMBER_TYPES[type];
  const parts = table.tables(GEOMETRY.parts).map((part) => readGeometry(part, memberType, builder, depth + 1));
  if (parts.length > 0) return builder.ofMembers(type, parts);

  const xy = table.vector(GEOMETRY.xy, 8);
  const positions = readPositions(viewOf(xy), 0, xy.length / 16);
  if (!memberType) return builder.ofPositions(type, positions);
  if (type === 'MULTIPOINT') return { type: 'MultiPoint', coordinates: positions };

  const ends = viewOf(table.vector(GEOMETRY.ends, 4));
  const lines: Geometry[] = [];
  for (let at = 0, start = 0; start < positions.length; at += 4) {
    const end = at < ends.byteLength ? ends.getUint32(at, true) : positions.length;
    if (end < start || end > positions.length) throw new Error('the rings of a geometry are out of order');
    const line = builder.ofPositions('LINESTRING', positions.slice(start, end));
    lines.push(type === 'TIN' ? builder.ofMembers('TRIANGLE', [line]) : line);
    start = end;
  }
  return builder.ofMembers(type, lines);
}
