// The geometry half of a Shapefile, after the ESRI Shapefile Technical Description (July 1998).
import type { Geometry, Position } from 'geojson';
import type { LongEdges } from '../../base/options.ts';
import { type ByteSource, checkFeatureBytes, Refusal, viewOf } from './raw-layer.ts';
import { groupRings } from './shp-rings.ts';
import { readPositions } from './wkb.ts';

const FILE_HEADER_BYTES = 100;
const RECORD_HEADER_BYTES = 8;
/** A shape's type and bounding box. */
const SHAPE_HEADER_BYTES = 36;
/** The types with Z add 10 to these, and those with M add 20. Their extra values come last in a record. */
const [NULL, POINT, POLYLINE, POLYGON, MULTIPOINT, MULTIPATCH] = [0, 1, 3, 5, 8, 31];

/** The content of each record of a .shp file. Only its `index`, the .shx file, tells where they are after an edit in place. */
export function* shapeRecords(shp: ByteSource, index?: ByteSource): Generator<DataView> {
  const recordAt = (offset: number): DataView => {
    const length = contentBytesAt(shp, offset);
    checkFeatureBytes(length);
    return viewOf(shp.read(offset + RECORD_HEADER_BYTES, length));
  };
  if (index) for (const { offset } of entriesOf(index)) yield recordAt(offset);
  for (let at = FILE_HEADER_BYTES, end = index ? 0 : statedBytes(shp); at < end; ) {
    yield recordAt(at);
    at += RECORD_HEADER_BYTES + contentBytesAt(shp, at);
  }
}

/** Whether a .shx file is whole, and each entry leads to a record of its length. Of a .shp that is cut short, it is. */
export function indexFits(index: ByteSource, shp: ByteSource): boolean {
  if (index.size < FILE_HEADER_BYTES || statedBytes(index) > index.size || statedBytes(index) % 8 !== 4) return false;
  const shpBytes = Math.max(shp.size, statedBytes(shp));
  for (const { offset, length } of entriesOf(index)) {
    if (offset < FILE_HEADER_BYTES || offset + RECORD_HEADER_BYTES > shpBytes) return false;
    if (offset + RECORD_HEADER_BYTES > shp.size) return true;
    // Some writers count the record's header too.
    if (![0, RECORD_HEADER_BYTES].includes(length - contentBytesAt(shp, offset))) return false;
  }
  return statedBytes(index) > FILE_HEADER_BYTES || statedBytes(shp) <= FILE_HEADER_BYTES;
}

function* entriesOf(index: ByteSource): Generator<{ offset: number; length: number }> {
  for (let at = FILE_HEADER_BYTES, end = statedBytes(index); at < end; at += 8) {
    const entry = viewOf(index.read(at, 8));
    yield { offset: 2 * entry.getUint32(0), length: 2 * entry.getUint32(4) };
  }
}

function contentBytesAt(shp: ByteSource, offset: number): number {
  return 2 * viewOf(shp.read(offset + 4, 4)).getUint32(0);
}

function statedBytes(file: ByteSource): number {
  return 2 * viewOf(file.read(0, FILE_HEADER_BYTES)).getUint32(24);
}

export function parseShape(view: DataView, longEdges?: LongEdges): Geometry | null {
  const code = view.getUint32(0, true);
  if (code === NULL) return null;
  if (code === MULTIPATCH) throw new Refusal('the shape is a MultiPatch, a 3D surface; export its footprint instead');
  switch (code < 30 ? code % 10 : code) {
    case POINT:
      return { type: 'Point', coordinates: readPositions(view, 4, 1)[0] };
    case MULTIPOINT: {
      const count = view.getUint32(SHAPE_HEADER_BYTES, true);
      return { type: 'MultiPoint', coordinates: readPositions(view, SHAPE_HEADER_BYTES + 4, count) };
    }
    case POLYLINE: {
      const lines = readParts(view);
      if (lines.length === 1) return { type: 'LineString', coordinates: lines[0] };
      return { type: 'MultiLineString', coordinates: lines };
    }
    case POLYGON: {
      const polygons = groupRings(readParts(view), longEdges);
      if (polygons.length === 1) return { type: 'Polygon', coordinates: polygons[0] };
      return { type: 'MultiPolygon', coordinates: polygons };
    }
    default:
      throw new Error(`there is no shape type ${code}`);
  }
}

function readParts(view: DataView): Position[][] {
  const word = (n: number): number => view.getUint32(SHAPE_HEADER_BYTES + 4 * n, true);
  const [partCount, pointCount] = [word(0), word(1)];
  const pointsAt = SHAPE_HEADER_BYTES + 4 * (2 + partCount);
  const parts: Position[][] = [];
  for (let part = 0; part < partCount; part++) {
    const start = word(2 + part);
    const end = part + 1 < partCount ? word(3 + part) : pointCount;
    if (end !== start) parts.push(readPositions(view, pointsAt + 16 * start, end - start));
  }
  return parts;
}
