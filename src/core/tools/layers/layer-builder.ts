import { PbfWriter } from 'pbf';
import { BytesTable } from '../../base/bytes-table.ts';
import { GeometryWriter, type Path } from './paths.ts';
import type { ExactValue, LayerFeature, TileLayer } from './tile-layer.ts';
import { narrowed, writeValue } from './values.ts';

/** Gathers features into a layer that holds only the keys and values that they use, each once. */
export class LayerBuilder {
  private readonly features: LayerFeature[] = [];
  private readonly keys = new Map<string, number>();
  private readonly values = new BytesTable();
  private readonly geometries = new GeometryWriter();
  private writer: PbfWriter | undefined;

  add({ id, type, geometry }: LayerFeature, tags: number[]): void {
    this.features.push({ id, type, tags, geometry });
  }

  addPaths(id: LayerFeature['id'], type: number, paths: Path[], tags: number[]): void {
    this.features.push({ id, type, tags, geometry: this.geometries.write(type, paths) });
  }

  keyNumber(key: string): number {
    if (!this.keys.has(key)) this.keys.set(key, this.keys.size);
    return this.keys.get(key) as number;
  }

  private messageNumber(message: Uint8Array): number {
    return this.values.number(message, 0, message.length);
  }

  valueNumber(value: ExactValue): number {
    this.writer ??= new PbfWriter();
    this.writer.pos = 0;
    writeValue(value, this.writer);
    return this.values.number(this.writer.buf, 0, this.writer.pos);
  }

  /** Gives the function that renumbers the tags of another layer's features, without those of keys that are not kept. */
  tagCopier({ keys, values }: TileLayer, keeps?: (key: string) => boolean): (tags: number[]) => number[] {
    const areKept = keeps && keys.map(keeps);
    const keyNumbers: number[] = new Array(keys.length);
    const valueNumbers: number[] = new Array(values.length);
    return (tags) => {
      const copy: number[] = [];
      for (let t = 0; t < tags.length; t += 2) {
        if (areKept?.[tags[t]] === false) continue;
        keyNumbers[tags[t]] ??= this.keyNumber(keys[tags[t]]);
        valueNumbers[tags[t + 1]] ??= this.messageNumber(values[tags[t + 1]]);
        copy.push(keyNumbers[tags[t]], valueNumbers[tags[t + 1]]);
      }
      return copy;
    };
  }

  finish({ name, version, extent }: Pick<TileLayer, 'name' | 'version' | 'extent'>): TileLayer {
    const { bytes, starts } = this.values;
    const values: Uint8Array[] = [];
    for (let n = 1; n < starts.length; n++) values.push(bytes.subarray(starts.data[n - 1], starts.data[n]));
    return { name, version, extent, keys: [...this.keys.keys()], values, features: this.features, message: undefined };
  }
}

/** A property as a tile holds it. As in a build, null is left out, and an array or an object becomes JSON. */
export function storable(property: unknown): ExactValue | undefined {
  if (property == null) return undefined;
  if (typeof property === 'bigint') return narrowed(property);
  if (typeof property !== 'object') return property as ExactValue;
  if (property instanceof Date) return property.toJSON() ?? undefined;
  return JSON.stringify(property, (_, member) => (typeof member === 'bigint' ? Number(member) : member));
}
