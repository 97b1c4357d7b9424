import { PbfReader, PbfWriter } from 'pbf';
import { BytesTable } from '../../base/bytes-table.ts';
import { IntList } from '../../base/lists.ts';
import { FEATURE, LAYER, TILE_LAYER } from '../../tile/mvt/mvt-fields.ts';
import type { PartRun } from './tile-parts.ts';

/** Values get higher numbers, which take more bytes. Room that is not written to costs no memory. */
const MOST_GROWTH = 2;

/**
 * One tile from its parts, with the bytes that `MvtEncoder` gives for a source in one piece. Geometry is copied as it
 * is, since a tile of a shallow zoom can be too large to decode.
 */
export function mergeTiles(parts: PartRun[]): Uint8Array {
  const byLayer: PartLayer[][] = [];
  for (const { bytes, layers, numbers } of parts) {
    let count = 0;
    let features = 0;
    new PbfReader(bytes).readFields((_field, _result, reader) => {
      const layer = new PartLayer(reader.readBytes(), numbers.subarray(features));
      features += layer.features.length;
      byLayer[layers[count]] ??= [];
      byLayer[layers[count++]].push(layer);
    }, undefined);
  }
  const writer = new PbfWriter(new Uint8Array(MOST_GROWTH * parts.reduce((sum, { bytes }) => sum + bytes.length, 0)));
  for (const layers of byLayer) if (layers) writer.writeMessage(TILE_LAYER, writeLayer, layers);
  return writer.finish();
}

/** One layer of one part. The lists say where the content of each such field begins, with its length. */
class PartLayer {
  readonly reader: PbfReader;
  readonly numbers: Float64Array;
  readonly features = new IntList();
  readonly keys = new IntList();
  readonly values = new IntList();
  /** The version, name and extent, which come first. */
  readonly header: Uint8Array;

  constructor(bytes: Uint8Array, numbers: Float64Array) {
    this.reader = new PbfReader(bytes);
    this.numbers = numbers;
    this.reader.readFields((field, _result, { pos }) => {
      if (field === LAYER.feature) this.features.push(pos);
      else if (field === LAYER.key) this.keys.push(pos);
      else if (field === LAYER.value) this.values.push(pos);
    }, undefined);
    this.header = bytes.subarray(0, this.features.data[0] - 1);
  }

  /** Puts the reader at the start of a field's content, and returns where that ends. */
  enter(place: number): number {
    this.reader.pos = place;
    return this.reader.readVarint() + this.reader.pos;
  }

  /** Puts the reader at the first of a feature's tags, and returns where they end: or at its end, if it has none. */
  enterTags(place: number): number {
    const { reader } = this;
    for (const end = this.enter(place); reader.pos < end; ) {
      const field = reader.readVarint();
      if (field >> 3 === FEATURE.tags) return this.enter(reader.pos);
      reader.skip(field);
    }
    return reader.pos;
  }
}

/** The keys or the values of a merged layer. */
class Dictionary {
  readonly table = new BytesTable();

  /** The merged number of a part's entry, which it gets when it is first asked for. It replaces the entry's place. */
  number(layer: PartLayer, places: IntList, entry: number): number {
    if (places.data[entry] >= 0) {
      const end = layer.enter(places.data[entry]);
      places.data[entry] = ~this.table.number(layer.reader.buf, layer.reader.pos, end);
    }
    return ~places.data[entry];
  }

  write(field: number, writer: PbfWriter): void {
    const { starts, bytes } = this.table;
    for (let n = 0; n + 1 < starts.length; n++)
      writer.writeBytesField(field, bytes.subarray(starts.data[n], starts.data[n + 1]));
  }
}

function writeLayer(layers: PartLayer[], writer: PbfWriter): void {
  const keys = new Dictionary();
  const values = new Dictionary();
  const order = orderOf(layers);
  numberByKey(layers, order, keys, values);
  copy(layers[0].header, 0, layers[0].header.length, writer);
  forEachFeature(layers, order, (layer, place) => writer.writeMessage(LAYER.feature, writeFeature, { layer, place }));
  keys.write(LAYER.key, writer);
  values.write(LAYER.value, writer);
}

/** For each merged feature, the part that it comes from. Each part's own are in order already. */
function orderOf(layers: PartLayer[]): Int32Array {
  const order = new IntList(layers.reduce((sum, { features }) => sum + features.length, 0));
  const taken = new Int32Array(layers.length);
  const nextNumber = (part: number): number => layers[part].numbers[taken[part]];
  /** The part with the least next number is last. */
  const waiting = [...layers.keys()].sort((a, b) => nextNumber(b) - nextNumber(a));
  while (waiting.length > 0) {
    let at = waiting.length - 1;
    const part = waiting[at];
    order.push(part);
    if (++taken[part] === layers[part].features.length) waiting.pop();
    else {
      for (; at > 0 && nextNumber(waiting[at - 1]) < nextNumber(part); at--) waiting[at] = waiting[at - 1];
      waiting[at] = part;
    }
  }
  return order.view();
}

function forEachFeature(
  layers: PartLayer[],
  order: Int32Array,
  visit: (layer: PartLayer, place: number, part: number) => void,
): void {
  const taken = new Int32Array(layers.length);
  for (const part of order) visit(layers[part], layers[part].features.data[taken[part]++], part);
}

/** Keys are numbered in order of use, and values key by key. */
function numberByKey(layers: PartLayer[], order: Int32Array, keys: Dictionary, values: Dictionary): void {
  /** As pairs of a part and its value. */
  const usesByKey: IntList[] = [];
  forEachFeature(layers, order, (layer, place, part) => {
    const { reader } = layer;
    for (const end = layer.enterTags(place); reader.pos < end; ) {
      const [ownKey, value, next] = [reader.readVarint(), reader.readVarint(), reader.pos];
      const key = keys.number(layer, layer.keys, ownKey);
      usesByKey[key] ??= new IntList();
      usesByKey[key].pushPair(part, value);
      reader.pos = next;
    }
  });
  for (const { data, length } of usesByKey) {
    for (let i = 0; i < length; i += 2) values.number(layers[data[i]], layers[data[i]].values, data[i + 1]);
  }
}

function writeFeature({ layer, place }: { layer: PartLayer; place: number }, writer: PbfWriter): void {
  const { reader } = layer;
  for (const end = layer.enter(place); reader.pos < end; ) {
    const start = reader.pos;
    const field = reader.readVarint();
    if (field >> 3 === FEATURE.tags) writer.writeMessage(FEATURE.tags, writeTags, layer);
    else {
      reader.skip(field);
      copy(reader.buf, start, reader.pos, writer);
    }
  }
}

function writeTags(layer: PartLayer, writer: PbfWriter): void {
  const { reader, keys, values } = layer;
  for (const end = layer.enter(reader.pos); reader.pos < end; ) {
    writer.writeVarint(~keys.data[reader.readVarint()]);
    writer.writeVarint(~values.data[reader.readVarint()]);
  }
}

function copy(bytes: Uint8Array, from: number, to: number, writer: PbfWriter): void {
  writer.realloc(to - from);
  const { buf } = writer;
  let at = writer.pos;
  for (let i = from; i < to; i++) buf[at++] = bytes[i];
  writer.pos = at;
}
