import { viewsOf } from '../../generalise/scheme.ts';
import type { Value } from '../../source/attributes.ts';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import {
  type ColumnSummary,
  compareValues,
  firstValuesOf,
  MOST_COUNTED,
  MOST_LISTED,
  TYPE_BITS,
} from './column-summary.ts';
import { fitted } from './fit.ts';
import { quantilesOf } from './histogram.ts';
import { addLayerSummaries, emptySummary, type LayerSummary } from './layer-summary.ts';
import type { AttributeStats, LayerStats, Tilestats } from './tilestats.ts';
import type { Rules, ZoomSurvey } from './zoom-survey.ts';

const GEOMETRIES = { [POLYGON]: 'Polygon', [LINE]: 'LineString', [POINT]: 'Point' } as const;

interface LayerTotals {
  /** Each feature at its last zoom. */
  once: LayerSummary;
  /** The features of all zooms that were surveyed. */
  every: LayerSummary;
  mostFeatures: number;
  /** By zoom, and then by property. */
  quantiles: Map<string, number[]>[];
}

/** Adds up the surveys of a tileset's zooms, in any order. Of each it keeps only the quantiles. */
export class TilesetSurvey {
  private readonly rules: Rules;
  private readonly layers: LayerTotals[];

  constructor({ scheme, settings }: Rules) {
    this.rules = { scheme, settings };
    this.layers = scheme.layers.map(() => ({
      once: emptySummary(),
      every: emptySummary(),
      mostFeatures: 0,
      quantiles: [],
    }));
  }

  add({ zoom, ending, passing }: ZoomSurvey): void {
    this.layers.forEach((totals, layer) => {
      const all = addLayerSummaries(ending[layer], passing[layer]);
      totals.once = addLayerSummaries(totals.once, ending[layer]);
      totals.every = addLayerSummaries(totals.every, all);
      totals.mostFeatures = Math.max(totals.mostFeatures, featureCountOf(all));
      totals.quantiles[zoom] = new Map(
        all.columns.flatMap(({ name, histogram }) => (histogram ? [[name, quantilesOf(histogram)]] : [])),
      );
    });
  }

  finish(): Tilestats {
    const layers = this.layers.flatMap(({ mostFeatures }, layer) => (mostFeatures > 0 ? this.describe(layer) : []));
    return fitted({ layerCount: layers.length, layers });
  }

  private describe(layer: number): LayerStats {
    const { scheme } = this.rules;
    const { once, every, mostFeatures } = this.layers[layer];
    const derived = scheme.derived.find((some) => some.layer === layer);
    const rules = scheme.rules[derived?.parent ?? layer];
    const { counts } = featureCountOf(once) > 0 ? once : every;
    const type = ([POLYGON, LINE, POINT] as const).reduce((most, next) => (counts[next] > counts[most] ? next : most));
    const lastColumns = new Map(once.columns.map((column) => [column.name, column]));
    const attributes = every.columns.map((column) => {
      const last = lastColumns.get(column.name);
      const isSum = rules.aggregates.some(({ property, operation }) => property === column.name && operation === 'sum');
      const [all, own] = [column.histogram, last?.histogram];
      const differs = all && (!own || isSum || all.max > own.max || all.least[0] < own.least[0]);
      const byZoom = differs ? this.byZoom(layer, column.name) : [];
      return { ...describeColumn(column, last), ...(byZoom.length > 1 && { byZoom }) };
    });
    return {
      layer: scheme.layers[layer].name,
      count: Math.max(featureCountOf(once), mostFeatures),
      geometry: GEOMETRIES[type],
      ...(derived && { role: derived.kind, of: scheme.layers[derived.parent].name }),
      ...(!derived && rules.clusterPixels > 0 && every.counts[POINT] > 0 && { clustered: true }),
      attributeCount: attributes.length,
      attributes,
    };
  }

  private byZoom(layer: number, name: string): NonNullable<AttributeStats['byZoom']> {
    const surveyed = this.layers[layer].quantiles;
    const spans: AttributeStats['byZoom'] = [];
    for (const view of viewsOf(this.rules.scheme, this.rules.settings)) {
      for (const zoom of view) {
        const quantiles = (surveyed[zoom] ?? surveyed[view[view.length - 1]])?.get(name);
        const before = spans.at(-1);
        if (before?.maxzoom === zoom - 1 && `${before.quantiles}` === `${quantiles}`) before.maxzoom = zoom;
        else if (quantiles) spans.push({ minzoom: zoom, maxzoom: zoom, quantiles });
      }
    }
    return spans;
  }
}

function featureCountOf({ counts }: LayerSummary): number {
  return counts.reduce((sum, count) => sum + count);
}

/** `last` is of the features at their last zooms, if any has the property there. */
function describeColumn(column: ColumnSummary, last: ColumnSummary | undefined): AttributeStats {
  const { name, types, entries, isSample, histogram, leastFraction } = column;
  const type = (['boolean', 'number', 'string'] as const).find((some) => TYPE_BITS[some] === types) ?? 'mixed';
  const lastCounts = new Map(last?.entries.map(({ value, count }) => [value, count]));
  const listed = entries
    .filter(({ value }) => value !== null)
    .map(({ value, count }) => ({ value: value as Value, count, lastCount: lastCounts.get(value) ?? 0 }))
    .sort((a, b) => (isSample ? 0 : b.lastCount - a.lastCount || b.count - a.count) || compareValues(a.value, b.value));
  const unlisted =
    isSample && leastFraction !== Infinity && !listed.some(({ value }) => value === leastFraction)
      ? [leastFraction]
      : [];
  return {
    attribute: name,
    count: isSample ? MOST_COUNTED : entries.length,
    type,
    values: firstValuesOf([...listed.map(({ value }) => value), ...unlisted], MOST_LISTED),
    ...(histogram && {
      min: histogram.least[0],
      max: histogram.max,
      quantiles: quantilesOf(last?.histogram ?? histogram),
    }),
  };
}
