import { widen } from '../../base/boxes.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { readNumber } from './json-number.ts';

const COMMA = 0x2c;
const OPEN = 0x5b;
const CLOSE = 0x5d;

const ascii = new TextDecoder();

/**
 * GeoJSON lines or polygons whose positions go from text straight into one array, since an array for each position
 * costs more than all else in reading. To code that does not know it, it is a geometry like any other.
 */
export class FlatGeometry {
  type = '';
  /** How many arrays stand around a position. */
  depth = 0;
  /** The first two numbers of each position. */
  readonly xy = new FloatList();
  /** Path p has the numbers from `xy[pathStart[p]]` up to `xy[pathStart[p + 1]]`. None is empty. */
  readonly pathStart = new IntList();
  /** By path: the array of paths that it is in, such as a polygon. */
  readonly pathGroup = new IntList();
  /** The least x and y, and the greatest. */
  readonly box = new Float64Array(4);
  private text: Uint8Array = new Uint8Array(0);
  private textStart = 0;
  private textEnd = 0;

  get coordinates(): unknown {
    return JSON.parse(ascii.decode(this.text.subarray(this.textStart, this.textEnd)));
  }

  /**
   * Takes the coordinates that start at `bytes[start]`, and returns where they end. Returns −1 unless they are sound
   * JSON, with positions at one depth from 1 to 3 and no array empty. The bytes must end in a brace.
   */
  read(bytes: Uint8Array, start: number): number {
    const { xy, pathStart, pathGroup } = this;
    xy.length = pathStart.length = pathGroup.length = 0;
    pathStart.push(0);
    let depth = -1;
    for (let at = start; bytes[at] === OPEN; at = skipSpace(bytes, at + 1)) depth++;
    if (depth < 1 || depth > 3) return -1;

    let at = start;
    for (let open = 0, group = 0; ; at = skipSpace(bytes, at + 1)) {
      for (; open < depth; open++, at = skipSpace(bytes, at + 1)) if (bytes[at] !== OPEN) return -1;
      at = this.readPositions(bytes, at);
      if (at < 0 || bytes[at] !== CLOSE) return -1;
      pathStart.push(xy.length);
      pathGroup.push(group);
      for (; open > 0 && bytes[at] === CLOSE; open--) at = skipSpace(bytes, at + 1);
      if (open === 0) break;
      if (bytes[at] !== COMMA) return -1;
      if (open < depth - 1) group++;
    }
    this.depth = depth;
    this.text = bytes;
    this.textStart = start;
    this.textEnd = at;
    this.measure();
    return at;
  }

  /** Reads positions for as long as commas join them. Returns where that ends, or −1. */
  private readPositions(bytes: Uint8Array, start: number): number {
    const { xy } = this;
    for (let at = start; ; at = skipSpace(bytes, at + 1)) {
      if (bytes[at] !== OPEN) return -1;
      // A height goes where the next position will overwrite it.
      xy.reserve(3);
      let count = 0;
      do {
        at = readNumber(bytes, skipSpace(bytes, at + 1), xy.data, xy.length + Math.min(count++, 2));
        if (at < 0) return -1;
        at = skipSpace(bytes, at);
      } while (bytes[at] === COMMA);
      if (count < 2 || bytes[at] !== CLOSE) return -1;
      xy.length += 2;
      at = skipSpace(bytes, at + 1);
      if (bytes[at] !== COMMA) return at;
    }
  }

  private measure(): void {
    const { box } = this;
    const { data, length } = this.xy;
    box[0] = box[2] = data[0];
    box[1] = box[3] = data[1];
    for (let i = 2; i < length; i += 2) widen(box, 0, data[i], data[i + 1]);
  }
}

export function skipSpace(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] <= 0x20 && (bytes[at] === 0x20 || bytes[at] === 0x0a || bytes[at] === 0x0d || bytes[at] === 0x09))
    at++;
  return at;
}
