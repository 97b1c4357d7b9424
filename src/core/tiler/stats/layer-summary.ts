import { POLYGON } from '../../source/source.ts';
import type { Features } from '../../topology/topology.ts';
import { addColumnSummaries, type ColumnSummary, columnSummariser, compareValues } from './column-summary.ts';

/** As in mapbox-geostats. A layer with more has the first by name summed up. */
const MOST_COLUMNS = 1000;

/** Of some features of one layer. It is plain data, of bounded size. */
export interface LayerSummary {
  /** By geometry type. */
  counts: number[];
  /** In order of name. */
  columns: ColumnSummary[];
}

export function emptySummary(): LayerSummary {
  return { counts: Array(POLYGON + 1).fill(0), columns: [] };
}

/** Gives a function that sums up some features, in time proportional to their properties. It may want `only` some. */
export function layerSummariser({
  attributes,
  featureType,
}: Pick<Features, 'attributes' | 'featureType'>): (features: Int32Array, only?: string[]) => LayerSummary {
  const { keys, tagStart, tags } = attributes;
  const summarise = columnSummariser(attributes);
  return (features, only) => {
    const { counts } = emptySummary();
    if (features.length === 0) return { counts, columns: [] };
    // A counting sort of the values by their keys.
    const starts = new Int32Array(keys.length + 1);
    for (let n = 0; n < features.length; n++) {
      counts[featureType[features[n]]]++;
      for (let t = tagStart[features[n]]; t < tagStart[features[n] + 1]; t += 2) starts[tags[t] + 1]++;
    }
    for (let key = 0; key < keys.length; key++) starts[key + 1] += starts[key];
    const [values, ends] = [new Int32Array(starts[keys.length]), starts.slice()];
    for (let n = 0; n < features.length; n++) {
      for (let t = tagStart[features[n]]; t < tagStart[features[n] + 1]; t += 2) values[ends[tags[t]]++] = tags[t + 1];
    }
    const columns = [...keys.keys()]
      .filter((key) => ends[key] > starts[key] && (only?.includes(keys[key]) ?? true))
      .sort((a, b) => compareValues(keys[a], keys[b]))
      .slice(0, MOST_COLUMNS)
      .map((key) => summarise(keys[key], values.subarray(starts[key], ends[key])));
    return { counts, columns };
  };
}

export function addLayerSummaries(a: LayerSummary, b: LayerSummary): LayerSummary {
  const byName = new Map(a.columns.map((column) => [column.name, column]));
  for (const column of b.columns) {
    const known = byName.get(column.name);
    byName.set(column.name, known ? addColumnSummaries(known, column) : column);
  }
  return {
    counts: a.counts.map((count, type) => count + b.counts[type]),
    columns: [...byName.values()].sort((x, y) => compareValues(x.name, y.name)).slice(0, MOST_COLUMNS),
  };
}
