import { PbfReader } from 'pbf';
import { FEATURE, LAYER, TILE_LAYER } from '../../tile/mvt/mvt-fields.ts';

/** What one layer's bytes are spent on. The parts add up to `bytes`. */
export interface LayerWeight {
  name: string;
  features: number;
  bytes: number;
  geometryBytes: number;
  idBytes: number;
  /** By property: its name, its values, and each feature's reference to them. */
  propertyBytes: Map<string, number>;
}

/** A layer as it is read. Its features come before the keys and values that their tags refer to. */
interface Reading {
  weight: LayerWeight;
  keys: string[];
  keyBytes: number[];
  valueBytes: number[];
  /** By key: the bytes of the tags that use it. */
  tagBytes: Map<number, number>;
  /** By value: the key that uses it first, and is charged for it. */
  valueKeys: Map<number, number>;
}

/** Accounts for the bytes of an MVT tile without decoding its geometry. Throws if it is malformed. */
export function weighTile(mvt: Uint8Array): LayerWeight[] {
  const reader = new PbfReader(mvt);
  const layers: LayerWeight[] = [];
  forEachField(reader, mvt.length, (field, start) => {
    if (field === TILE_LAYER) layers.push(weighLayer(reader, start));
  });
  return layers;
}

export function emptyWeight(name: string): LayerWeight {
  return { name, features: 0, bytes: 0, geometryBytes: 0, idBytes: 0, propertyBytes: new Map() };
}

export function addWeight(total: LayerWeight, weight: LayerWeight): void {
  for (const part of ['features', 'bytes', 'geometryBytes', 'idBytes'] as const) total[part] += weight[part];
  for (const [name, bytes] of weight.propertyBytes) charge(total.propertyBytes, name, bytes);
}

function weighLayer(reader: PbfReader, layerStart: number): LayerWeight {
  const weight = emptyWeight('');
  const layer: Reading = { weight, keys: [], keyBytes: [], valueBytes: [], tagBytes: new Map(), valueKeys: new Map() };
  forEachField(reader, endOfMessage(reader), (field, start) => {
    if (field === LAYER.name) weight.name = reader.readString();
    else if (field === LAYER.feature) weighFeature(reader, layer);
    else if (field === LAYER.value) layer.valueBytes.push(skipMessage(reader) - start);
    else if (field === LAYER.key) {
      layer.keys.push(reader.readString());
      layer.keyBytes.push(reader.pos - start);
    }
  });
  weight.bytes = reader.pos - layerStart;

  const { keys, keyBytes, valueBytes, tagBytes, valueKeys } = layer;
  // A map draws a feature whose tag names a key or a value that its layer lacks.
  for (const [value, key] of valueKeys) charge(tagBytes, key, valueBytes[value] ?? 0);
  for (const [key, bytes] of tagBytes) {
    if (key < keys.length) charge(weight.propertyBytes, keys[key], keyBytes[key] + bytes);
  }
  return weight;
}

function weighFeature(reader: PbfReader, { weight, tagBytes, valueKeys }: Reading): void {
  weight.features++;
  forEachField(reader, endOfMessage(reader), (field, start) => {
    if (field === FEATURE.geometry) weight.geometryBytes += skipMessage(reader) - start;
    else if (field === FEATURE.id) {
      reader.readVarint();
      weight.idBytes += reader.pos - start;
    } else if (field === FEATURE.tags) {
      for (const end = endOfMessage(reader); reader.pos < end; ) {
        const [tagStart, key, value] = [reader.pos, reader.readVarint(), reader.readVarint()];
        charge(tagBytes, key, reader.pos - tagStart);
        if (!valueKeys.has(value)) valueKeys.set(value, key);
      }
    }
  });
}

/** Calls `visit` with each field's number and where the field starts, and skips any that it does not read. */
function forEachField(reader: PbfReader, end: number, visit: (field: number, start: number) => void): void {
  while (reader.pos < end) {
    const [start, tag, content] = [reader.pos, reader.readVarint(), reader.pos];
    visit(tag >> 3, start);
    if (reader.pos === content) reader.skip(tag);
  }
  if (reader.pos > end) throw new Error('it is cut short');
}

function endOfMessage(reader: PbfReader): number {
  const end = reader.readVarint() + reader.pos;
  if (end > reader.length) throw new Error('it is cut short');
  return end;
}

function skipMessage(reader: PbfReader): number {
  reader.pos = endOfMessage(reader);
  return reader.pos;
}

function charge<K>(accounts: Map<K, number>, account: K, bytes: number): void {
  accounts.set(account, (accounts.get(account) ?? 0) + bytes);
}
