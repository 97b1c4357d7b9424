import type { Geometry, Position } from 'geojson';
import { Refusal } from './raw-layer.ts';
import {
  buildGeometry,
  checkDepth,
  type GeometryBuilder,
  MEMBER_TYPES,
  TYPE_NAMES,
  type TypeName,
} from './simple-features.ts';
import type { ParsedGeometry } from './wkb.ts';

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const TAG_SOURCE = String.raw`(${TYPE_NAMES.join('|')})(?:\s*(?:ZM|Z|M))?\b`;

const token = (source: string): RegExp => new RegExp(String.raw`\s*${source}`, 'iy');
const SRID = token(String.raw`SRID=(\d+);`);
const TAG = token(TAG_SOURCE);
const POSITION = token(String.raw`(${NUMBER})\s+(${NUMBER})(?:\s+(?:${NUMBER}|NaN)){0,2}`);
const [EMPTY, OPEN, CLOSE, COMMA, END] = ['EMPTY', '\\(', '\\)', ',', '$'].map(token);
const START = new RegExp(String.raw`^\s*(?:SRID=\d+;\s*)?${TAG_SOURCE}\s*(?:\(|EMPTY)`, 'i');

export function startsAsWkt(text: string): boolean {
  return START.test(text);
}

/** Parses well-known text, in ISO's form or PostGIS's, without Z and M. Curves become lines. */
export function parseWkt(text: string): ParsedGeometry {
  return buildGeometry((builder) => {
    const reader = new WktReader(text, builder);
    const srid = Number(reader.accept(SRID)?.[1]);
    const geometry = reader.geometry(undefined, 0);
    reader.expect(END, 'the end');
    return { geometry, crs: srid > 0 ? `EPSG:${srid}` : undefined };
  });
}

class WktReader {
  private readonly text: string;
  private readonly builder: GeometryBuilder;
  private at = 0;

  constructor(text: string, builder: GeometryBuilder) {
    this.text = text;
    this.builder = builder;
  }

  geometry(implied: TypeName | undefined, depth: number): Geometry {
    checkDepth(depth);
    const { builder } = this;
    const tag = implied ? this.accept(TAG) : this.expect(TAG, 'a type such as POINT');
    const type = (tag?.[1].toUpperCase() ?? implied) as TypeName;
    const memberType = MEMBER_TYPES[type];
    if (memberType) {
      const members = this.list(() => this.geometry(memberType, depth + 1));
      return builder.ofMembers(type, members);
    }
    // The points of a MULTIPOINT are written with brackets or without.
    const bare = type === 'POINT' && !tag && this.accept(POSITION);
    const positions = bare ? [toPosition(bare)] : this.list(() => toPosition(this.expect(POSITION, 'two numbers')));
    return builder.ofPositions(type, positions);
  }

  accept(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  expect(pattern: RegExp, expected: string): RegExpExecArray {
    const match = this.accept(pattern);
    if (match) return match;
    const ahead = this.text.slice(this.at, this.at + 24).trim();
    if (ahead !== '') throw new Refusal(`the WKT has ${JSON.stringify(ahead)} where ${expected} should be; mend it`);
    const cause = `the WKT ends after ${this.text.length} characters, where ${expected} should be`;
    throw new Refusal(`${cause}; put it in quotes, or if a spreadsheet cut it short, export the data another way`);
  }

  private list<T>(item: () => T): T[] {
    if (this.accept(EMPTY)) return [];
    this.expect(OPEN, '"("');
    const items = [item()];
    while (this.accept(COMMA)) items.push(item());
    this.expect(CLOSE, 'a comma or ")"');
    return items;
  }
}

function toPosition(match: RegExpExecArray): Position {
  return [Number(match[1]), Number(match[2])];
}
