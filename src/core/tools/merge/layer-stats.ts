import type { Layer, Value } from '../../source/attributes.ts';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import {
  type ColumnSummary,
  compareValues,
  MOST_COUNTED,
  MOST_LISTED,
  TYPE_BITS,
} from '../../tiler/stats/column-summary.ts';
import { quantilesOf } from '../../tiler/stats/histogram.ts';
import type { AttributeStats, LayerStats } from '../../tiler/stats/tilestats.ts';
import { type Figures, featureCountOf } from './figure-survey.ts';

const GEOMETRIES = { [POLYGON]: 'Polygon', [LINE]: 'LineString', [POINT]: 'Point' } as const;

export interface StatsSources {
  /** What the inputs that have the layer record of it. */
  recorded: LayerStats[];
  /** Whether the layer has all the features of the one input that records it, and no others. */
  isIntact: boolean;
  /** What its tiles show. It is missing if what is recorded will do. */
  figures: Figures | undefined;
  changes(property: string): boolean;
}

/**
 * A layer's entry in `tilestats`. What its tiler recorded is kept where it is still true, as that saw each feature whole.
 * The rest is taken from the tiles.
 */
export function layerStatsOf({ name, fields }: Layer, sources: StatsSources): LayerStats {
  const { recorded, isIntact, figures, changes } = sources;
  const own = isIntact ? recorded[0] : undefined;
  const kept = (own?.attributes ?? []).filter(({ attribute }) => attribute in fields && !changes(attribute));
  const varying = recorded.flatMap(({ attributes }) => attributes.filter(({ byZoom }) => byZoom));
  const varies = (property: string): boolean =>
    varying.some(({ attribute }) => attribute === property || changes(property));
  const measured = (figures?.every.columns ?? [])
    .filter((column) => !kept.some(({ attribute }) => attribute === column.name))
    .map((column) => attributeOf(column, figures as Figures, varies(column.name)));
  const attributes = [...kept, ...measured].sort((a, b) => compareValues(a.attribute, b.attribute));
  const attributeCount = Object.keys(fields).length;
  if (own || !figures) return { ...recorded[0], layer: name, attributeCount, attributes };

  const { counts } = figures.every;
  const type = ([POLYGON, LINE, POINT] as const).reduce((most, next) => (counts[next] > counts[most] ? next : most));
  const [{ role, of } = {} as LayerStats] = recorded;
  return {
    layer: name,
    count: featureCountOf(figures.fullest),
    geometry: GEOMETRIES[type],
    ...(role && recorded.every((other) => other.role === role && other.of === of) && { role, of }),
    ...(recorded.some(({ clustered }) => clustered) && { clustered: true }),
    attributeCount,
    attributes,
  };
}

function attributeOf(column: ColumnSummary, figures: Figures, variesByZoom: boolean): AttributeStats {
  const { name, types, entries, isSample, histogram } = column;
  const fullest = figures.fullest.columns.find((other) => other.name === name);
  const counts = new Map(fullest?.entries.map(({ value, count }) => [value, count]));
  const rankOf = (value: Value): number => (isSample ? 0 : (counts.get(value) ?? 0));
  const values = entries
    .flatMap(({ value }) => value ?? [])
    .sort((a, b) => rankOf(b) - rankOf(a) || compareValues(a, b));
  const byZoom = variesByZoom ? spansOf(figures, name) : [];
  return {
    attribute: name,
    count: isSample ? MOST_COUNTED : entries.length,
    type: (['boolean', 'number', 'string'] as const).find((type) => TYPE_BITS[type] === types) ?? 'mixed',
    values: values.slice(0, MOST_LISTED),
    ...(histogram && {
      min: histogram.least[0],
      max: histogram.max,
      quantiles: quantilesOf(fullest?.histogram ?? histogram),
    }),
    ...(byZoom.length > 1 && { byZoom }),
  };
}

function spansOf(figures: Figures, property: string): NonNullable<AttributeStats['byZoom']> {
  const spans: AttributeStats['byZoom'] = [];
  figures.quantiles.forEach((ofZoom, zoom) => {
    const [quantiles, last] = [ofZoom.get(property), spans.at(-1)];
    if (last?.maxzoom === zoom - 1 && `${last.quantiles}` === `${quantiles}`) last.maxzoom = zoom;
    else if (quantiles) spans.push({ minzoom: zoom, maxzoom: zoom, quantiles });
  });
  return spans;
}
