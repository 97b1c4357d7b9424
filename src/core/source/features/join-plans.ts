// What the options say of the tables to join.

import { DovetileError } from '../../base/errors.ts';
import { type Aggregate, figureRulesFor } from '../../base/figure-rules.ts';
import { CLASH_PREFIX, type Join, type JoinRules } from './join/joiner.ts';
import { type Table, tableOfRows } from './join/table.ts';
import { needsAfterJoin } from './needed-properties.ts';
import { type FeatureOptions, layersFrom, ruledLayersOf, rulesFor, type ShapingOptions } from './options.ts';
import { renamesOf } from './property-options.ts';

/** A join whose table is yet to be read. */
export interface JoinPlan extends Pick<Join, 'key' | 'layers'> {
  /** A path, or what is in memory. */
  source: string | object;
  column: string;
  sourceLayer?: string;
  encoding?: string;
}

/** One for each table and pair of keys, however many layers it is for. Throws `BAD_OPTION`. */
export function joinPlansOf(options: FeatureOptions): JoinPlan[] {
  const plans: JoinPlan[] = [];
  const all = ruledLayersOf(options).map((layer) => ({ layer, ...rulesFor(options, layer) }));
  for (const { layer, join: source, on, joinLayer: sourceLayer, joinEncoding: encoding } of all) {
    if (!source || on === undefined) continue;
    const [, key, column = key] = /^([^=]+)(?:=(.+))?$/s.exec(on) ?? [];
    const plan = { source, key, column, sourceLayer, encoding };
    const isSame = (other: JoinPlan) => Object.entries(plan).every(([name, value]) => Object(other)[name] === value);
    const same = plans.find(isSame);
    if (same) same.layers.push(layer);
    else plans.push({ ...plan, layers: [layer] });
  }
  const keyless = all.find(({ join }) => join && !plans.some(({ source }) => source === join));
  if (keyless) refuse(`the join${ofLayer(keyless.layer)} needs a key; name it with --on KEY or --on KEY=COLUMN`);
  const tableless = plans.length === 0 && all.find(({ on, join }) => on !== undefined && join !== false);
  if (tableless) refuse(`there is a key to join on${ofLayer(tableless.layer)} but no table; name one with --join FILE`);
  return plans;
}

/** The paths of the tables that are files. */
export function tablePathsOf(options: FeatureOptions): string[] {
  const sources = [options, ...Object.values(options.layers ?? {})].map((rules) => rules?.join);
  return [...new Set(sources.filter((source) => typeof source === 'string'))];
}

/** The options for the stages after reading, which would otherwise send a layer's rows along with each task. */
export function withoutLayerTables<Options extends FeatureOptions>(options: Options): Options {
  const layers = Object.entries(options?.layers ?? {});
  if (!layers.some(([, layer]) => layer?.join)) return options;
  return {
    ...options,
    layers: Object.fromEntries(layers.map(([name, layer]) => [name, { ...layer, join: undefined }])),
  };
}

export function joinInMemory({ source, key, column, layers }: JoinPlan): Join {
  const name = `the table${ofLayer(layers[0])}`;
  if (typeof source === 'string') refuse(`${name} is the path "${source}", but no files are read here; give its rows`);
  return { table: tableOfRows(source, name, column), key, layers };
}

export function joinRulesFor(options: ShapingOptions, layer: string, { columns }: Table): JoinRules {
  const { aggregates } = figureRulesFor(options, layer);
  const names = namesAfterRenaming(options, layer, columns);
  const clashNames = namesAfterRenaming(
    options,
    layer,
    columns.map((column) => CLASH_PREFIX + column),
  );
  // An aggregate may call a column by any name that it has on its way.
  const columnOf = (name = ''): number =>
    [names, clashNames, columns].find((all) => all.includes(name))?.indexOf(name) ?? -1;
  const ofColumn = (n: number): Aggregate | undefined => aggregates.find(({ property }) => columnOf(property) === n);
  return {
    aggregates: columns.map((_, n) => {
      const aggregate = ofColumn(n);
      const weightColumn = columnOf(aggregate?.weight);
      return aggregate && { operation: aggregate.operation, weightColumn: weightColumn < 0 ? undefined : weightColumn };
    }),
    hasAggregates: aggregates.length > 0,
    needs: needsAfterJoin(options, layer),
  };
}

/** Those of some properties that are summed in a layer, or in one that is made from it. */
export function summedAmong(options: ShapingOptions, layer: string, properties: string[]): string[] {
  const names = namesAfterRenaming(options, layer, properties);
  const sums = figureRulesFor(options, layer).aggregates.filter(({ operation }) => operation === 'sum');
  const own = sums.map(({ property }) => property).filter((property) => names.includes(property));
  return [
    ...new Set([...own, ...layersFrom(options, layer).flatMap((derived) => summedAmong(options, derived, names))]),
  ];
}

function namesAfterRenaming(options: FeatureOptions, layer: string, properties: string[]): string[] {
  const renames = renamesOf(rulesFor(options, layer));
  return properties.map((property) => renames.get(property) ?? property);
}

function ofLayer(layer: string | undefined): string {
  return layer === undefined ? '' : ` of layer "${layer}"`;
}

function refuse(message: string): never {
  throw new DovetileError('BAD_OPTION', message);
}
