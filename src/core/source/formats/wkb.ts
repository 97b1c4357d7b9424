import type { Geometry, Position } from 'geojson';
import { checkFeatureBytes, viewOf } from './raw-layer.ts';
import { buildGeometry, checkDepth, type GeometryBuilder, MEMBER_TYPES, typeOfCode } from './simple-features.ts';

/** PostGIS sets these bits of the type, where ISO adds 1000 for Z and 2000 for M. */
const [HAS_Z, HAS_M, HAS_SRID] = [1 << 31, 1 << 30, 1 << 29];

export interface ParsedGeometry {
  geometry: Geometry | null;
  /** The system that PostGIS's extended forms name. */
  crs?: string;
}

/** Parses well-known binary, in ISO's form or PostGIS's, without Z and M. Curves become lines. */
export function parseWkb(bytes: Uint8Array): ParsedGeometry {
  checkFeatureBytes(bytes.length);
  return buildGeometry((builder) => {
    const reader = new WkbReader(viewOf(bytes), builder);
    const geometry = reader.geometry(0);
    if (reader.at < bytes.length) throw new Error('a geometry ends before its bytes do');
    return { geometry, crs: reader.srid > 0 ? `EPSG:${reader.srid}` : undefined };
  });
}

class WkbReader {
  at = 0;
  srid = 0;
  private readonly view: DataView;
  private readonly builder: GeometryBuilder;
  private isLittleEndian = true;

  constructor(view: DataView, builder: GeometryBuilder) {
    this.view = view;
    this.builder = builder;
  }

  geometry(depth: number): Geometry {
    checkDepth(depth);
    this.isLittleEndian = this.view.getUint8(this.at++) === 1;
    const word = this.uint32();
    const code = word & ~(HAS_Z | HAS_M | HAS_SRID);
    const isoExtras = [0, 1, 1, 2][Math.floor(code / 1000)];
    const type = typeOfCode(isoExtras === undefined ? code : code % 1000);
    const stride = 8 * (2 + (isoExtras || (word & HAS_Z ? 1 : 0) + (word & HAS_M ? 1 : 0)));
    if (word & HAS_SRID) this.srid = this.uint32();

    const { builder } = this;
    if (!MEMBER_TYPES[type]) {
      return builder.ofPositions(type, this.positions(type === 'POINT' ? 1 : this.uint32(), stride));
    }
    const hasBareRings = type === 'POLYGON' || type === 'TRIANGLE';
    const ring = () => builder.ofPositions('LINESTRING', this.positions(this.uint32(), stride));
    const members: Geometry[] = [];
    for (let left = this.uint32(); left > 0; left--) members.push(hasBareRings ? ring() : this.geometry(depth + 1));
    return builder.ofMembers(type, members);
  }

  private uint32(): number {
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.isLittleEndian);
  }

  private positions(count: number, stride: number): Position[] {
    const positions = readPositions(this.view, this.at, count, stride, this.isLittleEndian);
    this.at += count * stride;
    return positions;
  }
}

/** Pairs of doubles that start `stride` bytes apart. */
export function readPositions(view: DataView, at: number, count: number, stride = 16, isLittleEndian = true) {
  const end = at + count * stride;
  if (count < 0 || end > view.byteLength) throw new Error('a geometry has fewer positions than it says');
  const positions: Position[] = [];
  for (let i = at; i < end; i += stride) {
    positions.push([view.getFloat64(i, isLittleEndian), view.getFloat64(i + 8, isLittleEndian)]);
  }
  return positions;
}
