import { FloatList, IntList } from '../base/lists.ts';
import type { Attributes } from './attributes.ts';
import type { Source } from './source.ts';

/** Some features of a source, in the given order. Its layers, bounds and notices stay as they are. */
export function selectFeatures(source: Source, features: Int32Array): Source {
  const featureStart = new Int32Array(features.length + 1);
  const pathStart = new IntList();
  const pathPart = new IntList();
  const { xy, featureStart: paths, pathStart: vertices } = source;
  const selectedXY = new FloatList(
    2 * features.reduce((sum, f) => sum + vertices[paths[f + 1]] - vertices[paths[f]], 0),
  );
  pathStart.push(0);
  features.forEach((feature, n) => {
    for (let path = paths[feature]; path < paths[feature + 1]; path++) {
      for (let v = vertices[path]; v < vertices[path + 1]; v++) selectedXY.pushPair(xy[2 * v], xy[2 * v + 1]);
      pathStart.push(selectedXY.length / 2);
      pathPart.push(source.pathPart[path]);
    }
    featureStart[n + 1] = pathPart.length;
  });
  return {
    ...source,
    attributes: selectAttributes(source.attributes, features),
    featureLayer: features.map((feature) => source.featureLayer[feature]),
    featureType: features.map((feature) => source.featureType[feature]),
    featureZooms: features.map((feature) => source.featureZooms[feature]),
    featureStart,
    pathStart: pathStart.view(),
    pathPart: pathPart.view(),
    xy: selectedXY.view(),
  };
}

/** The attributes of some features, with only the values that they use. */
export function selectAttributes(attributes: Attributes, features: Int32Array): Attributes {
  const { ids, idIsProperty, tagStart, tags, keys, valueStart, valueBytes } = attributes;
  const selectedStart = new Int32Array(features.length + 1);
  const selectedTags = new IntList();
  const numbers = new Map<number, number>();
  const ends = new IntList();
  ends.push(0);
  features.forEach((feature, n) => {
    for (let t = tagStart[feature]; t < tagStart[feature + 1]; t += 2) {
      const value = tags[t + 1];
      if (!numbers.has(value)) {
        ends.push(ends.data[numbers.size] + valueStart[value + 1] - valueStart[value]);
        numbers.set(value, numbers.size);
      }
      selectedTags.pushPair(tags[t], numbers.get(value) as number);
    }
    selectedStart[n + 1] = selectedTags.length;
  });

  const bytes = new Uint8Array(ends.data[numbers.size]);
  let at = 0;
  for (const value of numbers.keys())
    for (let i = valueStart[value]; i < valueStart[value + 1]; i++) bytes[at++] = valueBytes[i];
  return {
    ids: new Float64Array(features.length).map((_, n) => ids[features[n]]),
    idIsProperty: features.map((feature) => idIsProperty[feature]),
    tagStart: selectedStart,
    tags: selectedTags.view(),
    keys,
    valueStart: ends.view(),
    valueBytes: bytes,
  };
}
