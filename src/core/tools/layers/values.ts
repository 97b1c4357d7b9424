import { PbfReader, PbfWriter } from 'pbf';
import type { ExactValue, LayerFeature, TileLayer } from './tile-layer.ts';

/** The fields of MVT's `Value`. */
const VALUE = { string: 1, float: 2, double: 3, int: 4, uint: 5, sint: 6, bool: 7 } as const;
/** A varint of no more bytes is below 2⁴⁹. */
const SHORT_VARINT_BYTES = 7;

/** Reads an unsigned varint of up to 64 bits, without loss. */
export function readExactVarint(reader: PbfReader): number | bigint {
  const start = reader.pos;
  const rough = reader.readVarint();
  if (reader.pos - start <= SHORT_VARINT_BYTES) return rough;
  let exact = 0n;
  for (let at = reader.pos - 1; at >= start; at--) exact = (exact << 7n) | BigInt(reader.buf[at] & 0x7f);
  return narrowed(BigInt.asUintN(64, exact));
}

export function writeExactVarint(writer: PbfWriter, field: number, value: number | bigint): void {
  if (typeof value === 'number') {
    writer.writeVarintField(field, value);
    return;
  }
  writer.writeTag(field, 0);
  writer.realloc(10);
  let rest = BigInt.asUintN(64, value);
  for (; rest > 0x7fn; rest >>= 7n) writer.buf[writer.pos++] = Number(rest & 0x7fn) | 0x80;
  writer.buf[writer.pos++] = Number(rest);
}

export function narrowed(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** What kind of value a message holds, by its first byte. Undefined stands for a kind that MVT does not have. */
export function typeOfValue(message: Uint8Array): 'string' | 'number' | 'boolean' | undefined {
  const field = message[0] >> 3;
  if (field === VALUE.string) return 'string';
  return field === VALUE.bool ? 'boolean' : field >= VALUE.float && field <= VALUE.sint ? 'number' : undefined;
}

/** Whether a value is stored as a build stores it. Other tilers have floats and plain signed integers too. */
export function isUsualValue(message: Uint8Array): boolean {
  const field = message[0] >> 3;
  return field !== VALUE.float && field !== VALUE.int && typeOfValue(message) !== undefined;
}

function readValue(reader: PbfReader): ExactValue | undefined {
  switch (reader.readVarint() >> 3) {
    case VALUE.string:
      return reader.readString();
    case VALUE.float:
      return reader.readFloat();
    case VALUE.double:
      return reader.readDouble();
    case VALUE.bool:
      return reader.readBoolean();
    case VALUE.uint:
      return readExactVarint(reader);
    case VALUE.int: {
      const bits = readExactVarint(reader);
      return typeof bits === 'number' ? bits : narrowed(BigInt.asIntN(64, bits));
    }
    case VALUE.sint: {
      const zigzag = readExactVarint(reader);
      if (typeof zigzag === 'bigint') return narrowed((zigzag >> 1n) ^ -(zigzag & 1n));
      return zigzag % 2 === 1 ? -(zigzag + 1) / 2 : zigzag / 2;
    }
    default:
      return undefined;
  }
}

export function writeValue(value: ExactValue, writer: PbfWriter): void {
  if (typeof value === 'string') writer.writeStringField(VALUE.string, value);
  else if (typeof value === 'boolean') writer.writeBooleanField(VALUE.bool, value);
  else if (typeof value === 'number' && !Number.isSafeInteger(value)) writer.writeDoubleField(VALUE.double, value);
  else if (value >= 0) writeExactVarint(writer, VALUE.uint, value);
  else writeExactVarint(writer, VALUE.sint, narrowed(-2n * BigInt(value) - 1n));
}

export function messageOf(value: ExactValue): Uint8Array {
  const writer = new PbfWriter(new Uint8Array(16));
  writeValue(value, writer);
  return writer.finish();
}

/** Gives a layer's values by their numbers, decoding each once. */
export function valueReader({ values }: TileLayer): (value: number) => ExactValue | undefined {
  const known: (ExactValue | undefined)[] = new Array(values.length);
  // A reader takes longer to make than a value to read, and most values lie in one buffer.
  let reader: PbfReader | undefined;
  const decode = (message: Uint8Array): ExactValue | undefined => {
    if (message.length === 0) return undefined;
    if (reader?.buf.buffer !== message.buffer) reader = new PbfReader(new Uint8Array(message.buffer));
    reader.pos = message.byteOffset;
    const value = readValue(reader);
    if (reader.pos > message.byteOffset + message.length) throw new Error('a value is cut short');
    return value;
  };
  return (value) => (known[value] ??= decode(values[value]));
}

/** Gives the properties of a layer's features, or those that are wanted, in objects that have no prototype. */
export function propertyReader(
  layer: TileLayer,
  wants?: (key: string) => boolean,
): (feature: LayerFeature) => Record<string, ExactValue> {
  const valueAt = valueReader(layer);
  const areWanted = wants && layer.keys.map(wants);
  return ({ tags }) => {
    const properties: Record<string, ExactValue> = Object.create(null);
    for (let t = 0; t < tags.length; t += 2) {
      const value = areWanted?.[tags[t]] === false ? undefined : valueAt(tags[t + 1]);
      if (value !== undefined) properties[layer.keys[tags[t]]] = value;
    }
    return properties;
  };
}
