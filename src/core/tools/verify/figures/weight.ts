import Flatbush from 'flatbush';
import { WORLD } from '../../../source/mercator.ts';
import type { Source } from '../../../source/source.ts';
import { boxOf } from '../../../source/world-copies.ts';

/** Several times what they take before compression, to leave room for crossings, borders, labels and aggregates. */
const VERTEX_BYTES = 16;
const FEATURE_BYTES = 256;
const COPIES_OF_PROPERTIES = 4;
/** With the widest buffer, a tile is two tiles across. */
const REACH_TILES = 2;

/** Whether a zoom could have had a tile of more than some bytes, if all of every feature in reach of it were in it. */
export function couldOutweigh(source: Source, zoom: number, limitBytes: number): boolean {
  const { featureStart, pathStart, xy, attributes } = source;
  const { tagStart, tags, keys, valueStart } = attributes;
  const features = [...source.featureType.keys()];
  if (features.length === 0) return false;
  const firstVertexOf = (feature: number): number => pathStart[featureStart[feature]];
  const weights = features.map((f) => {
    let bytes = FEATURE_BYTES + VERTEX_BYTES * (firstVertexOf(f + 1) - firstVertexOf(f));
    for (let t = tagStart[f]; t < tagStart[f + 1]; t += 2) {
      bytes += COPIES_OF_PROPERTIES * (keys[tags[t]].length + valueStart[tags[t + 1] + 1] - valueStart[tags[t + 1]]);
    }
    return bytes;
  });
  const boxes = features.map((f) => boxOf(xy, 2 * firstVertexOf(f), 2 * firstVertexOf(f + 1)));
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  const reach = (REACH_TILES * WORLD) / 2 ** zoom;
  return boxes.some(([west, north, east, south]) => {
    const near = index.search(west - reach, north - reach, east + reach, south + reach);
    return near.reduce((bytes, feature) => bytes + weights[feature], 0) > limitBytes;
  });
}
