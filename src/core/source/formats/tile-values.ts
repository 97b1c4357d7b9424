import { isObject } from '../geojson/check-feature.ts';
import { MAX_NESTING } from '../geojson/limits.ts';
import { LONG_INTEGERS_WARNING, NO_NUMBER } from '../geojson/odd-numbers.ts';
import { BadValue, Decimal } from './exact-values.ts';
import type { RawFeature } from './raw-layer.ts';

/** Told of each value that a tile cannot hold as it is. */
export interface ValueListener {
  /** Whether the property is kept, or is read by an option. The others are passed over. */
  needs(property: string): boolean;
  onChange(message: string): void;
  /** `cause` goes on from "the value of X". */
  onLoss(property: string, cause: string): void;
}

const utf8 = new TextDecoder();

/** Turns the values of one layer into those that JSON has, so that every format gives what its GeoJSON would. */
export class TileValues {
  private readonly listener: ValueListener;
  private readonly changes = new Set<string>();

  /** The listener is told of each kind of change once. */
  constructor(listener: ValueListener) {
    this.listener = listener;
  }

  featureOf({ id, properties, geometry }: RawFeature): Record<string, unknown> {
    for (const name in properties) {
      properties[name] = this.listener.needs(name) ? this.toJson(properties[name], name, 1) : null;
    }
    const feature = { type: 'Feature', properties, geometry };
    return id == null ? feature : { ...feature, id: this.toJson(id, 'id', 0) };
  }

  /** Changes objects in place. Those nested too deeply are left for the check that follows. */
  private toJson(value: unknown, property: string, depth: number): unknown {
    if (typeof value === 'number') return Number.isFinite(value) ? value : this.lose(property, NO_NUMBER);
    if (typeof value === 'string') return this.checkText(value, property);
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : this.asText(value);
    if (typeof value !== 'object' || value === null || depth > MAX_NESTING) return value;
    if (value instanceof BadValue) return this.lose(property, value.cause);
    if (value instanceof Decimal) return this.fromDecimal(value, property);
    if (value instanceof Date) return value.toJSON();
    if (value instanceof Uint8Array) return this.fromBytes(value, property);
    if (!isObject(value)) return (value as unknown[]).map((item) => this.toJson(item, property, depth + 1));
    for (const name of Object.keys(value)) value[name] = this.toJson(value[name], property, depth + 1);
    return value;
  }

  private checkText(text: string, property: string): string {
    if (!text.includes('\ufffd')) return text;
    const remedy = 'if it is in another code page, name that with --encoding';
    this.announce(`the text of "${property}" has letters that could not be decoded, shown as \ufffd; ${remedy}`);
    return text;
  }

  private fromDecimal(decimal: Decimal, property: string): number | string {
    const number = Number(decimal);
    if (Math.abs(number) > Number.MAX_SAFE_INTEGER) return this.asText(decimal);
    if (!decimal.isKeptBy(number))
      this.announce(
        `the decimals of "${property}", here and further on, are rounded to the 17 digits that a tile holds`,
      );
    return number;
  }

  /** Some writers do not mark their text as such. */
  private fromBytes(bytes: Uint8Array, property: string): string | null {
    const text = utf8.decode(bytes);
    return /\ufffd|(?!\s)\p{Cc}/u.test(text) ? this.lose(property, 'is binary, which a tile cannot hold') : text;
  }

  private asText(number: bigint | Decimal): string {
    this.announce(LONG_INTEGERS_WARNING);
    return String(number);
  }

  private lose(property: string, cause: string): null {
    this.listener.onLoss(property, cause);
    return null;
  }

  private announce(message: string): void {
    if (!this.changes.has(message)) this.listener.onChange(message);
    this.changes.add(message);
  }
}
