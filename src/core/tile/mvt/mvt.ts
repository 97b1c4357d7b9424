import { IntList } from '../../base/lists.ts';
import { POINT, POLYGON } from '../../source/source.ts';
import type { Topology } from '../../topology/topology.ts';
import type { TileDrawing, TilePaths } from '../tile-paths.ts';
import { ByteWriter, MOST_VARINT_BYTES, putVarint } from './byte-writer.ts';
import { Gathered } from './gathered.ts';
import { CLOSE_PATH, command, FEATURE, LAYER, LINE_TO, MOVE_TO, TILE_LAYER } from './mvt-fields.ts';

type Encodable = Pick<Topology, 'layers' | 'featureLayer' | 'featureType' | 'attributes'>;

const VARINT = 0;
const DELIMITED = 2;
const keyOf = (field: number, wireType: number): number => (field << 3) | wireType;

/** Of a number below 2³¹. */
const MOST_INT_BYTES = 5;
/** A feature's type, its id, and the heads of its messages. */
const MOST_OTHER_BYTES = 6 * MOST_VARINT_BYTES;
const USUAL_BYTES_PER_COORDINATE = 1.5;

const utf8 = new TextEncoder();

/** Renumbers the keys or values that one layer of one tile uses from 0. */
class Dictionary {
  readonly used = new IntList();
  /** An entry's number plus one, or 0 if it is not in use. */
  private readonly numbers: Int32Array;

  constructor(size: number) {
    this.numbers = new Int32Array(size);
  }

  number(entry: number): number {
    if (this.numbers[entry] === 0) {
      this.used.push(entry);
      this.numbers[entry] = this.used.length;
    }
    return this.numbers[entry] - 1;
  }

  /** Numbers the entries of a list, and empties it. */
  takeAll(entries: IntList): void {
    for (let n = 0; n < entries.length; n++) this.number(entries.data[n]);
    entries.length = 0;
  }

  clear(): void {
    for (let n = 0; n < this.used.length; n++) this.numbers[this.used.data[n]] = 0;
    this.used.length = 0;
  }
}

export class MvtEncoder {
  private readonly topology: Encodable;
  private readonly writer = new ByteWriter();
  private readonly keys: Dictionary;
  private readonly values: Dictionary;
  private readonly gathered = new Gathered();
  private readonly texts = new Map<string, Uint8Array>();
  /** By layer, and by a key's number in the layer. They are emptied after use. */
  private readonly membersByLayer: IntList[] = [];
  private readonly valuesByKey: IntList[] = [];

  constructor(topology: Encodable) {
    this.topology = topology;
    this.keys = new Dictionary(topology.attributes.keys.length);
    this.values = new Dictionary(topology.attributes.valueStart.length);
  }

  /** The result holds until the next call. */
  encode(drawing: TileDrawing): Uint8Array {
    const { writer, membersByLayer } = this;
    writer.length = 0;
    this.sortIntoLayers(drawing.features);
    for (let layer = 0; layer < membersByLayer.length; layer++) {
      if (membersByLayer[layer].length > 0) this.writeLayer(layer, drawing, membersByLayer[layer]);
      membersByLayer[layer].length = 0;
    }
    return writer.bytes.subarray(0, writer.length);
  }

  private sortIntoLayers({ data, length }: IntList): void {
    const { featureLayer } = this.topology;
    for (let n = 0; n < length; n++) listAt(this.membersByLayer, featureLayer[data[n]]).push(n);
  }

  private writeLayer(layer: number, drawing: TileDrawing, members: IntList): void {
    const { writer, keys, values } = this;
    writer.reserve(MOST_OTHER_BYTES);
    const mark = writer.open(keyOf(TILE_LAYER, DELIMITED), 20 * members.length + drawing.paths.xy.length);
    writer.varint(keyOf(LAYER.version, VARINT));
    writer.varint(2);
    this.writeText(LAYER.name, this.topology.layers[layer].name);
    writer.reserve(MOST_OTHER_BYTES);
    writer.varint(keyOf(LAYER.extent, VARINT));
    writer.varint(drawing.extent);
    this.gathered.gather(this.topology, drawing.features, members);
    this.sortValuesByKey();
    // Values of one property look alike, and compress better side by side.
    for (let key = 0; key < keys.used.length; key++) values.takeAll(this.valuesByKey[key]);
    this.writeFeatures(drawing, members);
    for (let n = 0; n < keys.used.length; n++)
      this.writeText(LAYER.key, this.topology.attributes.keys[keys.used.data[n]]);
    this.writeValues();
    writer.close(mark);
    keys.clear();
    values.clear();
  }

  private writeText(field: number, text: string): void {
    const bytes = this.texts.get(text) ?? utf8.encode(text);
    this.texts.set(text, bytes);
    this.writer.delimited(keyOf(field, DELIMITED), bytes, 0, bytes.length);
  }

  private sortValuesByKey(): void {
    const { data, length } = this.gathered.tags;
    for (let t = 0; t < length; t += 2) listAt(this.valuesByKey, this.keys.number(data[t])).push(data[t + 1]);
  }

  private writeValues(): void {
    const { valueStart, valueBytes } = this.topology.attributes;
    const { data, length } = this.values.used;
    for (let n = 0; n < length; n++) {
      this.writer.delimited(keyOf(LAYER.value, DELIMITED), valueBytes, valueStart[data[n]], valueStart[data[n] + 1]);
    }
  }

  private writeFeatures(drawing: TileDrawing, members: IntList): void {
    for (let n = 0; n < members.length; n++) this.writeFeature(drawing, members.data[n], n);
  }

  private writeFeature({ featureStart, paths }: TileDrawing, n: number, member: number): void {
    const { writer } = this;
    const tagStart = this.gathered.tagStart.data;
    const type = this.gathered.types.data[member];
    const id = this.gathered.ids.data[member];
    const firstPath = featureStart.data[n];
    const endPath = featureStart.data[n + 1];
    const coordinates = paths.starts.data[endPath] - paths.starts.data[firstPath];
    const tags = tagStart[member + 1] - tagStart[member];
    writer.reserve(MOST_INT_BYTES * (coordinates + 3 * (endPath - firstPath) + tags) + MOST_OTHER_BYTES);

    const geometryGuess = (USUAL_BYTES_PER_COORDINATE * coordinates) | 0;
    const mark = writer.open(keyOf(LAYER.feature, DELIMITED), geometryGuess + 2 * tags);
    // GDAL passes over a geometry whose type it has not met yet.
    writer.varint(keyOf(FEATURE.type, VARINT));
    writer.varint(type);
    const geometryMark = writer.open(keyOf(FEATURE.geometry, DELIMITED), geometryGuess);
    writer.length = putGeometry(writer.bytes, writer.length, type, paths, firstPath, endPath);
    writer.close(geometryMark);
    if (tags > 0) this.writeTags(tagStart[member], tagStart[member + 1]);
    if (!Number.isNaN(id)) {
      writer.varint(keyOf(FEATURE.id, VARINT));
      writer.longVarint(id);
    }
    writer.close(mark);
  }

  private writeTags(first: number, end: number): void {
    const { writer } = this;
    const tags = this.gathered.tags.data;
    const mark = writer.open(keyOf(FEATURE.tags, DELIMITED), end - first);
    for (let t = first; t < end; t += 2) {
      writer.varint(this.keys.number(tags[t]));
      writer.varint(this.values.number(tags[t + 1]));
    }
    writer.close(mark);
  }
}

function listAt(lists: IntList[], index: number): IntList {
  while (lists.length <= index) lists.push(new IntList(16));
  return lists[index];
}

/** Writes the commands that draw the paths from `first` up to `end`, and returns where they end. */
function putGeometry(
  bytes: Uint8Array,
  start: number,
  type: number,
  paths: TilePaths,
  first: number,
  end: number,
): number {
  const xy = paths.xy.data;
  let at = start;
  let x = 0;
  let y = 0;
  for (let path = first; path < end; path++) {
    const from = paths.starts.data[path];
    const to = paths.starts.data[path + 1];
    const vertices = (to - from) >> 1;
    at = putVarint(bytes, at, command(MOVE_TO, type === POINT ? vertices : 1));
    for (let i = from; i < to; i += 2) {
      if (i === from + 2 && type !== POINT) at = putVarint(bytes, at, command(LINE_TO, vertices - 1));
      at = putVarint(bytes, at, zigzag(xy[i] - x));
      at = putVarint(bytes, at, zigzag(xy[i + 1] - y));
      x = xy[i];
      y = xy[i + 1];
    }
    if (type === POLYGON) bytes[at++] = command(CLOSE_PATH, 1);
  }
  return at;
}

function zigzag(step: number): number {
  return (step << 1) ^ (step >> 31);
}
