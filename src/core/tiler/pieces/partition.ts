// A source is divided into pieces along a Hilbert curve. A feature belongs, whole, to the piece of its first vertex.
// How it is divided changes no byte of a tile.
import { FloatList, IntList } from '../../base/lists.ts';
import { placeOnCurve } from '../../source/curve.ts';
import type { Source, SourceSize } from '../../source/source.ts';

// Weight stands for the memory that a build needs. It is counted in vertices.
const FEATURE_WEIGHT = 4;
const ATTRIBUTE_BYTES_PER_WEIGHT = 40;

/** With a few hundred samples in a piece, its weight is within a tenth of the aim. */
const LEAST_SAMPLES = 64;
const WEIGHT_PER_SAMPLE = 4096;

export function weightOf({ vertices, features, attributeBytes }: SourceSize): number {
  return vertices + FEATURE_WEIGHT * features + attributeBytes / ATTRIBUTE_BYTES_PER_WEIGHT;
}

/** Every so many features of a source, as triples: a place on the curve, a number, and the weight that it stands for. */
export function sampleOf(source: Source, weight: number): Float64Array {
  const { featureStart, pathStart, featureType, xy } = source;
  const weightPerFeature = (weight - xy.length / 2) / featureType.length;
  const stride = Math.min(WEIGHT_PER_SAMPLE, weight / LEAST_SAMPLES);
  const sample = new FloatList();
  for (let feature = 0, gathered = 0; feature < featureType.length; feature++) {
    gathered += weightPerFeature + pathStart[featureStart[feature + 1]] - pathStart[featureStart[feature]];
    if (gathered < stride && feature + 1 < featureType.length) continue;
    sample.append([placeOf(source, feature), feature, gathered]);
    gathered = 0;
  }
  return sample.view().slice();
}

/**
 * Where each piece but the first begins, as pairs of a place and a feature's number. The number parts features that
 * are in one place. Pieces are of about equal weight, and above `mostWeight` only if one feature is.
 */
export function cutsAmong(sample: Float64Array, mostWeight: number): { cuts: Float64Array; weights: number[] } {
  const order = Int32Array.from({ length: sample.length / 3 }, (_, n) => 3 * n);
  order.sort((a, b) => sample[a] - sample[b] || sample[a + 1] - sample[b + 1]);
  const total = order.reduce((sum, at) => sum + sample[at + 2], 0);
  const aim = total / Math.ceil(total / mostWeight);
  const cuts = new FloatList();
  const weights: number[] = [];
  let weight = 0;
  for (const at of order) {
    if (weight >= aim || (weight > 0 && weight + sample[at + 2] > mostWeight)) {
      cuts.pushPair(sample[at], sample[at + 1]);
      weights.push(weight);
      weight = 0;
    }
    weight += sample[at + 2];
  }
  return { cuts: cuts.view(), weights: [...weights, weight] };
}

/** The features of each piece that has some here. The source's first feature is number `firstNumber` of all. */
export function featuresByPiece(source: Source, firstNumber: number, cuts: Float64Array): Map<number, IntList> {
  const byPiece = new Map<number, IntList>();
  for (let feature = 0; feature < source.featureType.length; feature++) {
    const place = placeOf(source, feature);
    let piece = 0;
    for (let end = cuts.length / 2; piece < end; ) {
      const middle = (piece + end) >> 1;
      if ((place - cuts[2 * middle] || firstNumber + feature - cuts[2 * middle + 1]) >= 0) piece = middle + 1;
      else end = middle;
    }
    if (!byPiece.has(piece)) byPiece.set(piece, new IntList());
    byPiece.get(piece)?.push(feature);
  }
  return byPiece;
}

function placeOf({ xy, pathStart, featureStart }: Source, feature: number): number {
  const vertex = pathStart[featureStart[feature]];
  return placeOnCurve(xy[2 * vertex] ?? 0, xy[2 * vertex + 1] ?? 0);
}
