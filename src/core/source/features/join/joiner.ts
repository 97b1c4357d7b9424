import { DovetileError } from '../../../base/errors.ts';
import { listNames } from '../../formats/list-names.ts';
import type { Counted } from '../../join-report.ts';
import { addCounted } from './examples.ts';
import { AMBIGUOUS, type KeyIndex, NO_MATCH } from './key-index.ts';
import { type ColumnAggregate, DIFFERING, mergeRows, UNUSABLE } from './merge-rows.ts';
import { keyText, type Table } from './table.ts';

/** Goes before the name of a column if the feature has a property of that name. */
export const CLASH_PREFIX = 'joined_';

/** A table and the layers that it is for, as plain data. */
export interface Join {
  table: Table;
  /** The features' property. */
  key: string;
  /** Undefined stands for the layers that have no options of their own. */
  layers: (string | undefined)[];
  /** By layer: the groups that only their very key may match, as features that have different keys would share them. */
  contested?: Map<string, Set<number>>;
}

/** What a layer's other options mean for its join. */
export interface JoinRules {
  /** By column. */
  aggregates: (ColumnAggregate | undefined)[];
  /** Whether the layer has any, if only for other properties. */
  hasAggregates: boolean;
  /** Whether a property of this name would be kept or read. */
  needs(property: string): boolean;
}

/** What became of the features that one reader met in one layer. */
export interface JoinTally {
  layer: string;
  /** By group: how many features have its very key. It is empty until one has any key. */
  exact: Int32Array;
  /** By the key of features that matched loosely. */
  loose: Map<string, { group: number; count: number }>;
  unmatched: Counted;
  ambiguous: Counted;
  withoutKey: number;
  /** Those of a feature that has no key. */
  propertyNames?: string[];
  /** The columns that were stored under another name. */
  clashing: Set<string>;
  /** By column: the groups for which it has no value. */
  differing: Map<string, Set<number>>;
  unusable: Map<string, Set<number>>;
}

/** Gives the features of one layer their rows, and keeps count. */
export class Joiner {
  readonly tally: JoinTally;
  private readonly join: Join;
  private readonly index: KeyIndex;
  private readonly rules: JoinRules;
  private readonly mergedRows = new Map<number, unknown[]>();

  constructor(join: Join, index: KeyIndex, layer: string, rules: JoinRules) {
    this.join = join;
    this.index = index;
    this.rules = rules;
    this.tally = {
      layer,
      exact: new Int32Array(0),
      loose: new Map(),
      unmatched: { count: 0, examples: [] },
      ambiguous: { count: 0, examples: [] },
      withoutKey: 0,
      clashing: new Set(),
      differing: new Map(),
      unusable: new Map(),
    };
  }

  /** Adds to `properties`, which must have no prototype. */
  addRow(properties: Record<string, unknown>, id: unknown): void {
    const { tally, rules, join } = this;
    const key = keyText(properties[join.key] ?? (join.key === 'id' ? id : undefined));
    if (key === '') {
      tally.withoutKey++;
      tally.propertyNames ??= Object.keys(properties);
      return;
    }
    const group = this.match(key);
    if (group < 0) return;
    const cells = this.cellsOf(group);
    const { columns } = join.table;
    for (const [n, column] of columns.entries()) {
      let name = column;
      while (name in properties || (name !== column && columns.includes(name))) name = CLASH_PREFIX + name;
      if (name !== column && (rules.needs(column) || rules.needs(name))) tally.clashing.add(column);
      if (typeof cells[n] !== 'symbol') properties[name] = cells[n] ?? undefined;
      else if (rules.needs(name)) this.leaveOut(column, group, cells[n]);
    }
  }

  private match(key: string): number {
    const { tally, index, join } = this;
    if (tally.exact.length === 0) tally.exact = new Int32Array(index.keys.length + 1);
    const exact = index.find(key);
    if (exact !== NO_MATCH) {
      tally.exact[exact]++;
      return exact;
    }
    const found = index.findLoosely(key);
    const group = join.contested?.get(tally.layer)?.has(found) ? AMBIGUOUS : found;
    if (group >= 0) tally.loose.set(key, { group, count: (tally.loose.get(key)?.count ?? 0) + 1 });
    else addCounted(tally.unmatched, 1, key);
    if (group === AMBIGUOUS) addCounted(tally.ambiguous, 1, key);
    return group;
  }

  private cellsOf(group: number): unknown[] {
    const { cells } = this.join.table;
    const rows = this.index.rows[group];
    if (rows.length === 1) return cells[rows[0]];
    const merged =
      this.mergedRows.get(group) ??
      mergeRows(
        rows.map((row) => cells[row]),
        this.rules.aggregates,
      );
    this.mergedRows.set(group, merged);
    return merged;
  }

  private leaveOut(column: string, group: number, cause: unknown): void {
    if (!this.rules.hasAggregates) this.refuseDiffering(group);
    const byColumn = cause === UNUSABLE ? this.tally.unusable : this.tally.differing;
    byColumn.set(column, (byColumn.get(column) ?? new Set<number>()).add(group));
  }

  private refuseDiffering(group: number): never {
    const { name, columns, cells, lines } = this.join.table;
    const rows = this.index.rows[group];
    const merged = this.cellsOf(group);
    const differing = columns.filter((column, n) => merged[n] === DIFFERING && this.rules.needs(column));
    const figure = differing.findLast((column) => typeof cells[rows[0]][columns.indexOf(column)] === 'number');
    const spots = rows.slice(0, 5).map((row) => lines[row] ?? row + 1);
    const place = `${name}, ${lines.length > 0 ? 'lines' : 'rows'} ${spots.join(', ')}${rows.length > 5 ? ', …' : ''}`;
    const cause = `the key ${listNames([this.index.keys[group]])} has ${rows.length} rows, which differ in ${listNames(differing)}`;
    const aggregate = figure === undefined ? `${differing[0]}:dominant` : `${figure}:sum`;
    const remedy = `say how they add up, as in -E ${aggregate}, drop those columns with -x, or keep one row for each key`;
    throw new DovetileError('INPUT_MALFORMED', `${place}: ${cause}; ${remedy}`);
  }
}
