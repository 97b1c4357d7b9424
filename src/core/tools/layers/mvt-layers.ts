import { PbfReader, PbfWriter } from 'pbf';
import { FEATURE, LAYER, TILE_LAYER } from '../../tile/mvt/mvt-fields.ts';
import type { LayerFeature, TileLayer } from './tile-layer.ts';
import { readExactVarint, writeExactVarint } from './values.ts';

const USUAL_EXTENT = 4096;
const NO_BYTES = new Uint8Array(0);

/** Opens an MVT tile. The layers are views of its bytes. Throws if it is malformed. */
export function readLayers(mvt: Uint8Array): TileLayer[] {
  // Views of a Node Buffer take far longer to make.
  const reader = new PbfReader(new Uint8Array(mvt.buffer, mvt.byteOffset, mvt.length));
  const layers: TileLayer[] = [];
  while (reader.pos < reader.length) {
    const tag = reader.readVarint();
    if (tag >> 3 === TILE_LAYER) layers.push(readLayer(reader, endOfMessage(reader, reader.length)));
    else reader.skip(tag);
  }
  checkEnd(reader, reader.length);
  return layers;
}

function readLayer(reader: PbfReader, end: number): TileLayer {
  const message = reader.buf.subarray(reader.pos, end);
  const layer: TileLayer = { name: '', version: 1, extent: USUAL_EXTENT, keys: [], values: [], features: [], message };
  while (reader.pos < end) {
    const tag = reader.readVarint();
    const field = tag >> 3;
    if (field === LAYER.feature) layer.features.push(readFeature(reader, endOfMessage(reader, end)));
    else if (field === LAYER.value) layer.values.push(readMessage(reader, end));
    else if (field === LAYER.key) layer.keys.push(reader.readString());
    else if (field === LAYER.name) layer.name = reader.readString();
    else if (field === LAYER.extent) layer.extent = reader.readVarint();
    else if (field === LAYER.version) layer.version = reader.readVarint();
    else reader.skip(tag);
  }
  checkEnd(reader, end);
  if (layer.extent === 0) throw new Error(`layer "${layer.name}" has an extent of 0`);
  for (const feature of layer.features) dropLooseTags(feature, layer);
  return layer;
}

function readFeature(reader: PbfReader, end: number): LayerFeature {
  const feature: LayerFeature = { id: undefined, type: 0, tags: [], geometry: NO_BYTES };
  while (reader.pos < end) {
    const tag = reader.readVarint();
    const field = tag >> 3;
    if (field === FEATURE.geometry) feature.geometry = readMessage(reader, end);
    else if (field === FEATURE.type) feature.type = reader.readVarint();
    else if (field === FEATURE.id) feature.id = readExactVarint(reader);
    else if (field !== FEATURE.tags) reader.skip(tag);
    else for (const last = endOfMessage(reader, end); reader.pos < last; ) feature.tags.push(reader.readVarint());
  }
  checkEnd(reader, end);
  return feature;
}

/** A map draws a feature whose tag names a key or a value that its layer lacks, and sees no such property. */
function dropLooseTags(feature: LayerFeature, { keys, values }: TileLayer): void {
  const { tags } = feature;
  let kept = 0;
  for (let t = 0; t < tags.length; t += 2) {
    if (!(tags[t] < keys.length && tags[t + 1] < values.length)) continue;
    tags[kept++] = tags[t];
    tags[kept++] = tags[t + 1];
  }
  if (kept < tags.length) tags.length = kept;
}

function readMessage(reader: PbfReader, outerEnd: number): Uint8Array {
  const end = endOfMessage(reader, outerEnd);
  const message = reader.buf.subarray(reader.pos, end);
  reader.pos = end;
  return message;
}

function endOfMessage(reader: PbfReader, outerEnd: number): number {
  const end = reader.readVarint() + reader.pos;
  if (!(end <= outerEnd)) throw new Error('it is cut short');
  return end;
}

function checkEnd(reader: PbfReader, end: number): void {
  if (reader.pos !== end) throw new Error('it is cut short');
}

/** Makes an MVT tile. A layer that has not changed keeps its bytes. */
export function writeLayers(layers: TileLayer[]): Uint8Array {
  const writer = new PbfWriter(new Uint8Array(layers.reduce((sum, layer) => sum + likelyBytesOf(layer), 0)));
  for (const layer of layers) {
    if (layer.message) writer.writeBytesField(TILE_LAYER, layer.message);
    else writer.writeMessage(TILE_LAYER, writeLayer, layer);
  }
  return writer.finish();
}

/** A little more than a layer takes, as a rule, so that the writer need not grow. */
function likelyBytesOf({ message, keys, values, features }: TileLayer): number {
  let bytes = 64 + (message?.length ?? 24 * keys.length);
  if (message) return bytes;
  for (const { tags, geometry } of features) bytes += 16 + 2 * tags.length + geometry.length;
  for (const value of values) bytes += 2 + value.length;
  return bytes;
}

function writeLayer({ name, version, extent, keys, values, features }: TileLayer, writer: PbfWriter): void {
  writer.writeVarintField(LAYER.version, version);
  writer.writeStringField(LAYER.name, name);
  writer.writeVarintField(LAYER.extent, extent);
  for (const feature of features) writer.writeMessage(LAYER.feature, writeFeature, feature);
  for (const key of keys) writer.writeStringField(LAYER.key, key);
  for (const value of values) writer.writeBytesField(LAYER.value, value);
}

function writeFeature({ id, type, tags, geometry }: LayerFeature, writer: PbfWriter): void {
  // GDAL passes over a geometry whose type it has not met yet.
  writer.writeVarintField(FEATURE.type, type);
  writer.writeBytesField(FEATURE.geometry, geometry);
  writer.writePackedVarint(FEATURE.tags, tags);
  if (id !== undefined) writeExactVarint(writer, FEATURE.id, id);
}
