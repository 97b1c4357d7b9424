import { hasZoom, MAX_ZOOM } from '../../base/zoom-set.ts';
import { type Candidate, compileFormula } from '../../source/features/expression.ts';
import { compileFilter, type Filter } from '../../source/features/filter.ts';
import { type Findings, noFindings } from '../../source/features/findings.ts';
import { CLASH_PREFIX, type Join } from '../../source/features/join/joiner.ts';
import { KeyIndex } from '../../source/features/join/key-index.ts';
import { needsAfterJoin } from '../../source/features/needed-properties.ts';
import type { ShapingOptions } from '../../source/features/options.ts';
import { type Computation, PropertyChanges } from '../../source/features/property-changes.ts';
import { assignmentsOf, renamesOf, rounded, roundingsOf } from '../../source/features/property-options.ts';
import { LayerBuilder, storable } from '../layers/layer-builder.ts';
import { changed, type ExactValue, type LayerFeature, type TileLayer } from '../layers/tile-layer.ts';
import { propertyReader } from '../layers/values.ts';
import { TableUpdate } from './table-update.ts';

const TYPE_NAMES: Candidate['type'][] = ['Unknown', 'Point', 'LineString', 'Polygon'];

type Properties = Record<string, unknown>;

interface LayerState {
  findings: Findings;
  update?: TableUpdate;
  changes?: PropertyChanges;
}

/** Applies a build's rules to the features of tiles, in its order: join, rename, set, filter, include and exclude, round. */
export class Reshaper {
  /** By layer. */
  readonly states = new Map<string, LayerState>();
  /** The layers in which the filter could not be evaluated for some feature. */
  readonly unfilterable = new Set<string>();
  /** The properties that may have other values than they had, though all features are kept. */
  readonly written: Set<string>;
  private readonly options: ShapingOptions;
  private readonly table: { join: Join; index: KeyIndex } | undefined;
  private readonly filter: Filter | undefined;
  private readonly isReadByFilter: (property: string) => boolean;
  private readonly renames: Map<string, string>;
  private readonly roundings: Map<string, number>;
  private readonly computations: Computation[];

  /** The options must have been checked. Throws `BAD_OPTION` on a wrong expression. */
  constructor(options: ShapingOptions, join: Join | undefined) {
    this.options = options;
    this.table = join && { join, index: new KeyIndex(join.table) };
    this.filter = options.filter && compileFilter(options.filter, 'the filter');
    this.renames = renamesOf(options);
    this.roundings = roundingsOf(options);
    this.computations = assignmentsOf(options).map(({ name, expression }) => ({
      name,
      formula: compileFormula(expression, `the expression for "${name}"`),
      mergedInputs: [],
    }));
    this.isReadByFilter = needsAfterJoin({ filter: options.filter, excludeAll: true }, undefined);
    const columns = (join?.table.columns ?? []).map((column) =>
      column === join?.key ? CLASH_PREFIX + column : column,
    );
    const computed = this.computations.map(({ name }) => name);
    this.written = new Set([...columns, ...[...this.renames].flat(), ...this.roundings.keys(), ...computed]);
  }

  /** Gives the very same layer if nothing in it changes. */
  reshape(given: TileLayer, zoom: number): TileLayer {
    const { findings, update, changes } = this.stateOf(given.name);
    let layer = update?.applyTo(given, zoom) ?? given;
    if (changes) layer = edited(layer, (feature, properties) => this.compute(changes, feature, properties));
    if (this.filter) layer = this.filtered(this.filter, layer, zoom);
    if (this.roundings.size > 0) layer = edited(layer, (_, properties) => this.round(properties, findings));
    if (layer === given && layer.keys.every(this.keeps)) return given;

    const builder = new LayerBuilder();
    const copyTags = builder.tagCopier(layer, this.keeps);
    for (const feature of layer.features) builder.add(feature, copyTags(feature.tags));
    return builder.finish(layer);
  }

  private readonly keeps = (key: string): boolean => {
    const { include, exclude, excludeAll } = this.options;
    return (include?.includes(key) ?? !excludeAll) && !exclude?.includes(key);
  };

  private stateOf(layer: string): LayerState {
    const known = this.states.get(layer);
    if (known) return known;
    const { table, options, renames, computations } = this;
    const findings = noFindings(layer);
    const update = table && new TableUpdate(table.join, table.index, options, findings);
    const changes =
      renames.size + computations.length > 0 ? new PropertyChanges({ renames, computations }, findings) : undefined;
    this.states.set(layer, { findings, update, changes });
    return { findings, update, changes };
  }

  private compute(changes: PropertyChanges, feature: LayerFeature, exact: Properties): Properties {
    const { type, id, properties } = candidateOf(feature, exact);
    const after = changes.applyTo(
      { type: 'Feature', geometry: null, id: (id as number) ?? undefined, properties },
      type,
    );
    // Expressions see a 64-bit value as a map does. It is stored whole unless one of them replaces it.
    for (const key in properties === exact ? {} : exact) {
      const name = this.renames.get(key) ?? key;
      if (typeof exact[key] === 'bigint' && after[name] === properties[key]) after[name] = exact[key];
    }
    return after;
  }

  private filtered(filter: Filter, layer: TileLayer, zoom: number): TileLayer {
    const propertiesOf = propertyReader(layer, this.isReadByFilter);
    const features = layer.features.filter((feature) => {
      const zooms = filter(candidateOf(feature, propertiesOf(feature)));
      if (zooms === 'filterFailed') this.unfilterable.add(layer.name);
      return typeof zooms === 'number' && hasZoom(zooms, Math.min(zoom, MAX_ZOOM));
    });
    return features.length === layer.features.length ? layer : changed(layer, { features });
  }

  private round(properties: Properties, findings: Findings): Properties {
    const after: Properties = Object.assign(Object.create(null), properties);
    for (const [key, digits] of this.roundings) {
      if (typeof properties[key] !== 'number') continue;
      findings.rounded.add(key);
      after[key] = rounded(properties[key], digits);
    }
    return after;
  }
}

/** The layer with the properties that `edit` gives each feature, or the very same if those are the ones that it has. */
function edited(layer: TileLayer, edit: (feature: LayerFeature, properties: Properties) => Properties): TileLayer {
  const builder = new LayerBuilder();
  const propertiesOf = propertyReader(layer);
  let isChanged = false;
  for (const feature of layer.features) {
    const before: Record<string, ExactValue> = propertiesOf(feature);
    const after = edit(feature, before);
    const tags: number[] = [];
    for (const key in after) {
      const value = storable(after[key]);
      isChanged ||= !Object.is(value, before[key]);
      if (value !== undefined) tags.push(builder.keyNumber(key), builder.valueNumber(value));
    }
    isChanged ||= tags.length !== feature.tags.length;
    builder.add(feature, tags);
  }
  return isChanged ? builder.finish(layer) : layer;
}

/** The feature as a map's expression sees it, with every number a double. */
function candidateOf({ id, type }: LayerFeature, exact: Properties): Candidate {
  let properties = exact;
  for (const key in exact) {
    if (typeof exact[key] !== 'bigint') continue;
    if (properties === exact) properties = Object.assign(Object.create(null), exact);
    properties[key] = Number(exact[key]);
  }
  return { type: TYPE_NAMES[type] ?? 'Unknown', id: id === undefined ? null : Number(id), properties };
}
