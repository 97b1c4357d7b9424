import type { Feature } from 'geojson';
import { PbfReader, PbfWriter } from 'pbf';
import { BytesTable } from '../base/bytes-table.ts';
import { FloatList, IntList } from '../base/lists.ts';
import { firstZoomOf, lastZoomOf, type ZoomSet } from '../base/zoom-set.ts';
import { isWorkingKey } from './workings.ts';

export type Value = string | number | boolean;
export type FieldType = 'String' | 'Number' | 'Boolean';

export interface Layer {
  name: string;
  /** Each property's type, which is String where types are mixed. */
  fields: Record<string, FieldType>;
  /** The first and last zoom at which any of its features may be drawn. */
  minZoom: number;
  maxZoom: number;
  /** Set where each feature is simplified and rounded by itself. */
  independent?: true;
}

/** The ids and properties of all features. Each distinct value is stored once, already in its MVT form. */
export interface Attributes {
  /** By feature: its id, or NaN where it has none that a tile can hold. */
  ids: Float64Array;
  /** By feature: 1 where it has such an id, stored as the property `id`. */
  idIsProperty: Int32Array;
  /** Feature f has the (key, value) pairs from `tags[tagStart[f]]` up to `tags[tagStart[f + 1]]`. */
  tagStart: Int32Array;
  tags: Int32Array;
  keys: string[];
  /** Value v is the MVT `Value` message from `valueBytes[valueStart[v]]` up to `valueBytes[valueStart[v + 1]]`. */
  valueStart: Int32Array;
  valueBytes: Uint8Array;
}

const STRING_FIELD = 1;
const DOUBLE_FIELD = 3;
const UINT_FIELD = 5;
const SINT_FIELD = 6;
const BOOL_FIELD = 7;

/** Whether MVT can hold this id exactly. */
export function isTileId(id: unknown): id is number {
  return Number.isSafeInteger(id) && (id as number) >= 0;
}

export function fieldTypeOf(value: Value): FieldType {
  return typeof value === 'string' ? 'String' : typeof value === 'number' ? 'Number' : 'Boolean';
}

export function noteField({ fields }: Layer, key: string, type: FieldType): void {
  const known = fields[key];
  if (known !== type) fields[key] = known ? 'String' : type;
}

export function noteZooms(layer: Layer, zooms: ZoomSet): void {
  layer.minZoom = Math.min(layer.minZoom, firstZoomOf(zooms));
  layer.maxZoom = Math.max(layer.maxZoom, lastZoomOf(zooms));
}

/** The numbers of keys and values. It only grows, so several tables can share it. */
export class Dictionary {
  readonly keyNumbers = new Map<string, number>();
  readonly values = new BytesTable();
}

export class AttributesBuilder {
  private readonly ids = new FloatList();
  private readonly idIsProperty = new IntList();
  private readonly tagStart = new IntList();
  private readonly tags = new IntList();
  private readonly keyNumbers: Dictionary['keyNumbers'];
  private readonly values: BytesTable;
  private readonly valueWriter = new PbfWriter();

  constructor({ keyNumbers, values } = new Dictionary()) {
    this.keyNumbers = keyNumbers;
    this.values = values;
    this.tagStart.push(0);
  }

  /** Appends a feature's id and properties, and notes their types in its layer. */
  add(id: Feature['id'], properties: Feature['properties'], layer?: Layer): void {
    this.ids.push(isTileId(id) ? id : Number.NaN);
    this.idIsProperty.push(!isTileId(id ?? 0) && properties?.id === id ? 1 : 0);
    for (const key in properties) {
      const value = toValue(properties[key]);
      if (value === undefined) continue;
      this.tags.pushPair(this.numberKey(key), this.numberValue(value));
      if (layer && !isWorkingKey(key)) noteField(layer, key, fieldTypeOf(value));
    }
    this.tagStart.push(this.tags.length);
  }

  /** The size of the tags and values so far. */
  get bytes(): number {
    return this.tags.length * Int32Array.BYTES_PER_ELEMENT + this.values.starts.data[this.values.starts.length - 1];
  }

  /** Appends all features of another table. */
  addAll({ ids, idIsProperty, tagStart, tags, keys, valueStart, valueBytes }: Attributes): void {
    const keyNumbers = keys.map((key) => this.numberKey(key));
    const valueNumbers = this.values.numberAll(valueBytes, valueStart);
    this.ids.append(ids);
    this.idIsProperty.append(idIsProperty);
    for (let f = 1; f < tagStart.length; f++) this.tagStart.push(this.tags.length + tagStart[f]);
    for (let t = 0; t < tags.length; t += 2) this.tags.pushPair(keyNumbers[tags[t]], valueNumbers[tags[t + 1]]);
  }

  /** Appends the features from `first` up to `end` of a table that has the same dictionary. */
  addRun({ ids, idIsProperty, tagStart, tags }: Attributes, first: number, end: number): void {
    this.ids.append(ids.subarray(first, end));
    this.idIsProperty.append(idIsProperty.subarray(first, end));
    for (let f = first + 1; f <= end; f++) this.tagStart.push(this.tags.length + tagStart[f] - tagStart[first]);
    this.tags.append(tags.subarray(tagStart[first], tagStart[end]));
  }

  /** Gives a function that appends one feature of another table. */
  copierFrom({
    ids,
    idIsProperty,
    tagStart,
    tags,
    keys,
    valueStart,
    valueBytes,
  }: Attributes): (feature: number) => void {
    const keyNumbers: number[] = [];
    return (feature) => {
      this.ids.push(ids[feature]);
      this.idIsProperty.push(idIsProperty[feature]);
      for (let t = tagStart[feature]; t < tagStart[feature + 1]; t += 2) {
        const value = this.values.number(valueBytes, valueStart[tags[t + 1]], valueStart[tags[t + 1] + 1]);
        keyNumbers[tags[t]] ??= this.numberKey(keys[tags[t]]);
        this.tags.pushPair(keyNumbers[tags[t]], value);
      }
      this.tagStart.push(this.tags.length);
    };
  }

  finish(): Attributes {
    return {
      ids: this.ids.view(),
      idIsProperty: this.idIsProperty.view(),
      tagStart: this.tagStart.view(),
      tags: this.tags.view(),
      keys: [...this.keyNumbers.keys()],
      valueStart: this.values.starts.view(),
      valueBytes: this.values.view(),
    };
  }

  private numberKey(key: string): number {
    if (!this.keyNumbers.has(key)) this.keyNumbers.set(key, this.keyNumbers.size);
    return this.keyNumbers.get(key) as number;
  }

  private numberValue(value: Value): number {
    const writer = this.valueWriter;
    writer.pos = 0;
    writeValue(value, writer);
    return this.values.number(writer.buf, 0, writer.pos);
  }
}

/** A feature's properties, as its tiles hold them. */
export function propertiesOf(attributes: Attributes, feature: number): Record<string, Value> {
  return Object.fromEntries(entriesOf(attributes, feature));
}

export function entriesOf(attributes: Attributes, feature: number): [key: string, value: Value][] {
  const { tagStart, tags, keys } = attributes;
  const valueAt = valueReaderOf(attributes);
  const entries: [string, Value][] = [];
  for (let t = tagStart[feature]; t < tagStart[feature + 1]; t += 2)
    entries.push([keys[tags[t]], valueAt(tags[t + 1])]);
  return entries;
}

/** Gives the values by their numbers. */
export function valueReaderOf({ valueStart, valueBytes }: Attributes): (value: number) => Value {
  const reader = new PbfReader(valueBytes);
  return (value) => {
    reader.pos = valueStart[value];
    return readValue(reader);
  };
}

export function isTextAt({ valueStart, valueBytes }: Attributes, value: number): boolean {
  return valueBytes[valueStart[value]] >> 3 === STRING_FIELD;
}

export function isNumberAt({ valueStart, valueBytes }: Attributes, value: number): boolean {
  const field = valueBytes[valueStart[value]] >> 3;
  return field !== STRING_FIELD && field !== BOOL_FIELD;
}

/** A feature's id, which may be stored as a property. */
export function idOf(attributes: Attributes, feature: number): number | string | undefined {
  if (attributes.idIsProperty[feature]) return propertiesOf(attributes, feature).id as number | string;
  return Number.isNaN(attributes.ids[feature]) ? undefined : attributes.ids[feature];
}

/** MVT has no null, array or object: nulls are left out, and the others become JSON text. */
function toValue(property: unknown): Value | undefined {
  if (typeof property === 'string' || typeof property === 'number' || typeof property === 'boolean') return property;
  if (typeof property === 'bigint') return Number.isSafeInteger(Number(property)) ? Number(property) : `${property}`;
  if (property instanceof Date) return property.toJSON() ?? undefined;
  return property === null ? undefined : JSON.stringify(property);
}

function writeValue(value: Value, writer: PbfWriter): void {
  if (typeof value === 'string') writer.writeStringField(STRING_FIELD, value);
  else if (typeof value === 'boolean') writer.writeBooleanField(BOOL_FIELD, value);
  else if (isTileId(value)) writer.writeVarintField(UINT_FIELD, value);
  // Zigzag coding doubles a number, and the result must still be exact.
  else if (Number.isInteger(value) && Number.isSafeInteger(2 * value)) writer.writeSVarintField(SINT_FIELD, value);
  else writer.writeDoubleField(DOUBLE_FIELD, value);
}

function readValue(reader: PbfReader): Value {
  const field = reader.readVarint() >> 3;
  if (field === STRING_FIELD) return reader.readString();
  if (field === BOOL_FIELD) return reader.readBoolean();
  if (field === UINT_FIELD) return reader.readVarint();
  return field === SINT_FIELD ? reader.readSVarint() : reader.readDouble();
}
