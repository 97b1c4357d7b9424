import { isObject } from '../geojson/check-feature.ts';
import { MAX_NESTING } from '../geojson/limits.ts';
import { LONG_INTEGERS_WARNING } from '../geojson/long-integers.ts';
import type { RawFeature } from './raw-layer.ts';

type Warn = (message: string) => void;

/** Turns the values of one layer into those that JSON has, so that every format gives what its GeoJSON would. */
export class TileValues {
  private readonly warnings = new Set<string>();

  /** `warn` is told of each kind of change once. */
  featureOf({ id, properties, geometry }: RawFeature, warn: Warn): Record<string, unknown> {
    const warnOnce: Warn = (message) => {
      if (!this.warnings.has(message)) warn(message);
      this.warnings.add(message);
    };
    const feature = { type: 'Feature', properties: toJson(properties, '', warnOnce, 0), geometry };
    return id == null ? feature : { ...feature, id: toJson(id, 'id', warnOnce, 0) };
  }
}

/** Changes objects in place. Those nested too deeply are left for the check that follows. */
function toJson(value: unknown, key: string, warn: Warn, depth: number): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'bigint') {
    if (Number.isSafeInteger(Number(value))) return Number(value);
    warn(LONG_INTEGERS_WARNING);
    return String(value);
  }
  if (typeof value !== 'object' || value === null || depth > MAX_NESTING) return value;
  if (value instanceof Date) return value.toJSON();
  if (value instanceof Uint8Array) return textIn(value, key, warn);
  if (!isObject(value)) return (value as unknown[]).map((item) => toJson(item, key, warn, depth + 1));
  for (const name of Object.keys(value)) value[name] = toJson(value[name], key || name, warn, depth + 1);
  return value;
}

const utf8 = new TextDecoder();

/** Some writers do not mark their text as such. */
function textIn(bytes: Uint8Array, key: string, warn: Warn): string | null {
  const text = utf8.decode(bytes);
  if (!/\ufffd|(?!\s)\p{Cc}/u.test(text)) return text;
  warn(`the binary values of "${key}", here and further on, are left out, as a tile cannot hold them`);
  return null;
}
