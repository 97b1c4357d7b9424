import { AttributesBuilder, type Layer, noteField } from './attributes.ts';
import type { Notices, Source } from './source.ts';

/** One source from the parts of an input, as if they had been read in one go. */
export function joinSources(parts: Source[]): Source {
  if (parts.length === 1) return parts[0];
  const attributes = new AttributesBuilder();
  for (const part of parts) attributes.addAll(part.attributes);
  const layers = joinLayers(parts.flatMap((part) => part.layers));
  const notices = { ...parts[0].notices };
  for (const part of parts.slice(1)) {
    for (const notice of Object.keys(notices) as (keyof Notices)[]) notices[notice] += part.notices[notice];
  }
  const layerNumbers = (part: Source): Int32Array => {
    const numbers = part.layers.map(({ name }) => layers.findIndex((layer) => layer.name === name));
    return part.featureLayer.map((layer) => numbers[layer]);
  };
  const bound = (side: number): number => (side < 2 ? Math.min : Math.max)(...parts.map(({ bounds }) => bounds[side]));
  return {
    layers,
    attributes: attributes.finish(),
    featureLayer: concat(Int32Array, parts.map(layerNumbers)),
    featureType: concat(
      Int32Array,
      parts.map((part) => part.featureType),
    ),
    featureZooms: concat(
      Int32Array,
      parts.map((part) => part.featureZooms),
    ),
    featureStart: concatStarts(parts.map((part) => part.featureStart)),
    pathStart: concatStarts(parts.map((part) => part.pathStart)),
    pathPart: concat(
      Int32Array,
      parts.map((part) => part.pathPart),
    ),
    xy: concat(
      Float64Array,
      parts.map((part) => part.xy),
    ),
    bounds: [bound(0), bound(1), bound(2), bound(3)],
    notices,
    systems: [...new Map(parts.flatMap(({ systems }) => systems).map((crs) => [JSON.stringify(crs), crs])).values()],
  };
}

export function joinLayers(given: Layer[]): Layer[] {
  const byName = new Map<string, Layer>();
  for (const part of given) {
    const { name, fields, minZoom, maxZoom } = part;
    const layer = byName.get(name) ?? { ...part, fields: Object.create(null) };
    byName.set(name, layer);
    for (const [key, type] of Object.entries(fields)) noteField(layer, key, type);
    layer.minZoom = Math.min(layer.minZoom, minZoom);
    layer.maxZoom = Math.max(layer.maxZoom, maxZoom);
  }
  return [...byName.values()].map((layer) => ({ ...layer, fields: { ...layer.fields } }));
}

function concat<T extends Int32Array | Float64Array>(Type: new (length: number) => T, arrays: T[]): T {
  const joined = new Type(arrays.reduce((length, array) => length + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined;
}

/** Joins lists of offsets, each of which begins with 0 and ends with its total. */
function concatStarts(lists: Int32Array[]): Int32Array {
  const joined = new Int32Array(lists.reduce((length, list) => length + list.length - 1, 1));
  let at = 0;
  for (const list of lists) {
    const offset = joined[at];
    for (let i = 1; i < list.length; i++) joined[++at] = offset + list[i];
  }
  return joined;
}
