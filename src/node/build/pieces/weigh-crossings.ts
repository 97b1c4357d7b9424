import { DovetileError } from '../../../core/base/errors.ts';
import type { TileOptions } from '../../../core/base/options.ts';
import type { Layer } from '../../../core/source/attributes.ts';
import { joinLayers } from '../../../core/source/join-sources.ts';
import type { Source } from '../../../core/source/source.ts';
import { type SampledGeometry, sampleCrossings } from '../../../core/topology/crossing-sample.ts';
import { chosenIndependence, settleIndependence } from '../../../core/topology/independence.ts';
import { LEAST_MEMORY, type MemoryPlan } from './memory-plan.ts';
import type { Portion } from './portions.ts';
import type { WorkFolder } from './work-folder.ts';

/** Each edge through a crossing gains an arc, which takes the memory of this many vertices. */
const CROSSING_WEIGHT = 4;

export interface Weighing {
  /** Those of all portions, with the independent ones marked. */
  layers: Layer[];
  /** What noding the others adds to the portions' weight, as a factor. */
  growth: number;
  /** The weight that it adds to the smallest of pieces. */
  leastWeight: number;
}

/** Settles which layers are joined, and finds what that will cost before any of it is spent. */
export function weighCrossings(portions: Portion[], folder: WorkFolder, options: TileOptions): Weighing {
  const given = joinLayers(portions.flatMap(({ source }) => source.layers));
  function* parts(): Generator<SampledGeometry> {
    for (const portion of portions) yield geometryOf(portion, folder, given);
  }
  const layers = settleIndependence(given, parts, options);
  const takesLayer = (layer: number): boolean => !layers[layer].independent;
  const { paths, crossings } = sampleCrossings(parts, { takesLayer, endShare: 0, enough: () => Infinity });
  const weight = portions.reduce((sum, portion) => sum + portion.weight, 0);
  // A piece is noded among all paths that cross it, and those that cross these.
  const roundOnePath = Math.min(crossings, ((2 * crossings) / Math.max(1, paths)) ** 2);
  return {
    layers,
    growth: 1 + (CROSSING_WEIGHT * crossings) / Math.max(1, weight),
    leastWeight: CROSSING_WEIGHT * roundOnePath,
  };
}

/** Refuses to join, at the user's wish, what crosses so densely that no division into pieces would fit. */
export function refuseIfTooTangled({ layers, leastWeight }: Weighing, memory: MemoryPlan, options: TileOptions): void {
  const forced = layers
    .filter(({ name }) => chosenIndependence(options, name) === false)
    .map(({ name }) => `"${name}"`);
  if (forced.length === 0 || memory.bytes < LEAST_MEMORY || leastWeight <= memory.wholeWeight) return;
  const problem = `the features of ${forced.join(', ')} cross so often that joining them does not fit in memory, even in pieces`;
  throw new DovetileError('BAD_OPTION', `${problem}; raise --memory, or leave out --no-independent and --shared-layer`);
}

/** With its layers numbered as among all. A stored portion's coordinates are read only if they are asked for. */
function geometryOf({ source, stored }: Portion, folder: WorkFolder, layers: Layer[]): SampledGeometry {
  const pick = <Picked>(members: (whole: Source) => Picked): Picked =>
    stored ? folder.get(stored.file, undefined, members) : members(source);
  const numbers = source.layers.map(({ name }) => layers.findIndex((layer) => layer.name === name));
  let xy: Float64Array | undefined;
  return {
    ...pick(({ featureType, featureStart, pathStart }) => ({ featureType, featureStart, pathStart })),
    featureLayer: pick((whole) => whole.featureLayer).map((layer) => numbers[layer]),
    get xy() {
      xy ??= pick((whole) => whole.xy);
      return xy;
    },
  };
}
