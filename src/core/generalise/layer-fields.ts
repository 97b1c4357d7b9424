// A tileset's metadata is written before its zooms are made, so it lists the properties that they may have.

import { dissolvedZoomsOf, type FigureRules, propertiesReadBy } from '../base/figure-rules.ts';
import type { CheckedOptions } from '../base/options.ts';
import { MAX_ZOOM, NO_ZOOMS } from '../base/zoom-set.ts';
import { type FieldType, fieldTypeOf, type Layer, noteField, noteZooms, type Value } from '../source/attributes.ts';
import { mergedPropertiesStep } from '../source/features/merged-properties.ts';
import { POINT, POLYGON } from '../source/source.ts';
import type { DerivedLayer } from '../topology/derived/derived-layers.ts';
import { AREA_PROPERTY } from '../topology/derived/labels.ts';
import type { LayerCensus } from './layer-census.ts';
import { clusterCountsOf, MEMBER_COUNT } from './show/merged-attributes.ts';

const SAMPLES: Record<FieldType, Value> = { String: 'a', Number: 2, Boolean: true };
/** Large enough to be abbreviated. */
const SAMPLE_POINT_COUNT = 2000;

/** Adds the properties of a layer's groups and clusters, as a sample of each comes out. */
export function withMergedFields(
  given: Layer,
  rules: FigureRules,
  { counts, properties }: LayerCensus,
  options: CheckedOptions,
): Layer {
  const mergesFaces = counts[POLYGON] > 0 && (rules.minSquarePixels > 0 || options.maxTileBytes !== Infinity);
  const sampleCounts: [string, Value][] = [];
  if (mergesFaces || dissolvedZoomsOf(rules) !== NO_ZOOMS) sampleCounts.push([MEMBER_COUNT, 2]);
  if (rules.clusterPixels > 0 && counts[POINT] > 0) {
    sampleCounts.push(...clusterCountsOf(SAMPLE_POINT_COUNT, { id: 0, expansionZoom: 0 }));
  }
  if (sampleCounts.length === 0) return given;

  const sample = new Map(Object.entries(given.fields).map(([name, type]) => [name, SAMPLES[type]]));
  for (const { property, operation } of rules.aggregates) {
    const isInSource = properties[propertiesReadBy(rules).indexOf(property)].counts.some(Boolean);
    if (isInSource && (/sum|mean/.test(operation) || !sample.has(property))) sample.set(property, SAMPLES.Number);
  }
  const merged = mergedPropertiesStep(options, given.name)(
    new Map([...sample, ...sampleCounts]),
    sampleCounts.map(([name]) => name),
  );
  const layer = { ...given, fields: Object.assign(Object.create(null), given.fields) };
  for (const [name, value] of Object.entries(merged)) noteField(layer, name, fieldTypeOf(value));
  return { ...layer, fields: { ...layer.fields } };
}

export function describeDerived(derived: DerivedLayer, parent: Layer, rules: FigureRules, census: LayerCensus): Layer {
  const { kind, properties } = derived;
  const chosen = Object.entries(parent.fields).filter(([name]) => properties?.includes(name) ?? true);
  const fields: [string, FieldType][] =
    kind === 'labels' ? [[AREA_PROPERTY, 'Number'], ...chosen] : borderFieldsOf(chosen, rules, census);
  const layer: Layer = {
    name: `${parent.name}-${kind}`,
    fields: Object.fromEntries(fields.sort(([a], [b]) => (a < b ? -1 : Number(a > b)))),
    minZoom: MAX_ZOOM,
    maxZoom: 0,
    ...(kind === 'borders' && parent.independent && { independent: true }),
  };
  if (derived.zooms & census.polygonZooms) noteZooms(layer, derived.zooms & census.polygonZooms);
  return layer;
}

function borderFieldsOf(chosen: [string, FieldType][], rules: FigureRules, census: LayerCensus): [string, FieldType][] {
  const hasIds = census.polygonIdTypes.length > 0 || dissolvedZoomsOf(rules) !== NO_ZOOMS;
  const idType = census.polygonIdTypes.includes('String') ? 'String' : 'Number';
  const fields: [string, FieldType][] = [['outer', 'Boolean']];
  if (rules.levels.length > 0) fields.push(['level', 'Number']);
  for (const side of ['left', 'right']) {
    if (hasIds) fields.push([side, idType]);
    for (const [name, type] of chosen) fields.push([`${side}_${name}`, type]);
  }
  return fields;
}
