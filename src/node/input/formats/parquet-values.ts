// The library rounds decimals and times as it decodes them, so those columns are decoded raw and converted here.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { BadValue, Decimal, dateTimeOf, fromFloat32, timeOfDayOf } from '../../../core/source/formats/exact-values.ts';
import { isObject } from '../../../core/source/geojson/check-feature.ts';

type Convert = (value: unknown) => unknown;

const NANOSECONDS: Record<string, bigint> = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const UNREAD_TYPES = ['INTERVAL', 'BSON'];
const OUT_OF_RANGE = new BadValue('is a time too far off to write as a date');

/** A schema as the library is to see it. The parts of a variant are left to it, as only it can put them together. */
export function withoutRounding({ element, children }: SchemaTree, isInVariant = false): SchemaElement[] {
  const isRaw = !isInVariant && leafConverter(element);
  const below = children.flatMap((child) => withoutRounding(child, isInVariant || isVariant(element)));
  return [isRaw ? { ...element, converted_type: undefined, logical_type: undefined } : element, ...below];
}

function isVariant(element: SchemaElement): boolean {
  return element.logical_type?.type === 'VARIANT';
}

/** The type in a column that has no meaning in a tile, if there is one. */
export function unreadTypeOf({ element, children }: SchemaTree): string | undefined {
  return UNREAD_TYPES.find((type) => type === element.converted_type) ?? children.map(unreadTypeOf).find(Boolean);
}

/** Converts a column's raw values, however they are nested. Nothing if they need no converting. */
export function converterOf(column: SchemaTree): Convert | undefined {
  const convert = column.children.length > 0 ? groupConverter(column) : leafConverter(column.element);
  const throughLists: Convert = (value) =>
    value == null ? value : Array.isArray(value) ? value.map(throughLists) : convert?.(value);
  return convert && throughLists;
}

function groupConverter({ element, children }: SchemaTree): Convert | undefined {
  if (isVariant(element)) return undefined;
  const [repeated] = children;
  if (element.converted_type === 'LIST')
    return converterOf(repeated.children.length === 1 ? repeated.children[0] : repeated);
  const byMember = new Map(children.map((child) => [child.element.name, converterOf(child)]));
  if (![...byMember.values()].some(Boolean)) return undefined;
  const ofMapValues = element.converted_type === 'MAP' && repeated.children[1] && converterOf(repeated.children[1]);
  const convertMember = ([name, value]: [string, unknown]) => {
    const convert = element.converted_type === 'MAP' ? ofMapValues : byMember.get(name);
    return [name, convert ? convert(value) : value];
  };
  return (group) => (isObject(group) ? Object.fromEntries(Object.entries(group).map(convertMember)) : group);
}

function leafConverter({
  type,
  converted_type: older,
  logical_type: logical,
  scale,
}: SchemaElement): Convert | undefined {
  if (type === 'FLOAT') return (value) => fromFloat32(value as number);
  if (logical?.type === 'DECIMAL' || older === 'DECIMAL') {
    const places = logical?.type === 'DECIMAL' ? logical.scale : (scale ?? 0);
    return (value) => new Decimal(integerOf(value), places);
  }
  const [kind, unit] = logical && 'unit' in logical ? [logical.type, logical.unit] : (older?.split('_') ?? []);
  const nanosecondsOf = (value: unknown): bigint => integerOf(value) * NANOSECONDS[unit];
  if (kind === 'TIME') return (value) => timeOfDayOf(nanosecondsOf(value)) ?? OUT_OF_RANGE;
  if (kind !== 'TIMESTAMP') return undefined;
  const zone = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC ? '' : 'Z';
  return (value) => dateTimeOf(nanosecondsOf(value))?.concat(zone) ?? OUT_OF_RANGE;
}

/** Bytes are in two's complement, the highest first. */
function integerOf(value: unknown): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value as number | bigint);
  return BigInt.asIntN(
    8 * value.length,
    value.reduce((sum, byte) => 256n * sum + BigInt(byte), 0n),
  );
}
