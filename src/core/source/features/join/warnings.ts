import { listNames } from '../../formats/list-names.ts';
import type { Counted, JoinReport } from '../../join-report.ts';
import { addCounted, counted } from './examples.ts';
import { CLASH_PREFIX, type JoinTally } from './joiner.ts';
import type { KeyIndex } from './key-index.ts';
import type { Matches } from './matches.ts';

export function explainNoMatch(report: JoinReport, tallies: JoinTally[]): string {
  const { table, key, column, layers, unmatchedFeatures, unmatchedRows, ambiguousFeatures } = report;
  if (layers.length === 0) {
    const names = [...new Set(tallies.flatMap(({ propertyNames = [] }) => propertyNames))].sort();
    const among = names.length > 0 ? `, among ${listNames(names)}` : '';
    return `no feature has the property "${key}" to join ${table} on${among}; name the right one with --on KEY=${column}, or the features' id with --on id=${column}`;
  }
  const ofRows = unmatchedRows.examples.length > 0 ? listNames(unmatchedRows.examples) : 'nothing';
  const keys = `the features' "${key}" holds ${listNames(unmatchedFeatures.examples)}, and the column "${column}" holds ${ofRows}`;
  const remedy =
    ambiguousFeatures.count > 0 ? 'write the keys alike in both' : 'name the right pair with --on KEY=COLUMN';
  return `no row of ${table} matches a feature: ${keys}; ${remedy}`;
}

export function ambiguityWarnings({ ambiguousFeatures: { count, examples } }: JoinReport): string[] {
  if (count === 0) return [];
  const cause = 'several keys are alike apart from leading zeros, case or spaces';
  return [
    `no row is given to ${counted(count, 'feature')} (${listNames(examples)}), as ${cause}; write each key as the table does`,
  ];
}

/** `isNamed` tells whether the options of a layer name a property, which shows that the user knows of it. */
export function clashWarnings(tallies: JoinTally[], isNamed: (layer: string, property: string) => boolean): string[] {
  const unknown = tallies.flatMap(({ layer, clashing }) =>
    [...clashing].filter((name) => !isNamed(layer, CLASH_PREFIX + name)),
  );
  const columns = [...new Set(unknown)].sort();
  if (columns.length === 0) return [];
  const names = columns.map((column) => CLASH_PREFIX + column);
  const remedy = `to use the table's, add --rename ${columns[0]}=own_${columns[0]} --rename ${names[0]}=${columns[0]}, or drop it with -x ${names[0]}`;
  return [
    `the features have their own ${listNames(columns)}, so the table's values are in ${listNames(names)}; ${remedy}`,
  ];
}

export function leftOutWarnings(tallies: JoinTally[], index: KeyIndex): string[] {
  const wordings = {
    differing: 'whose rows differ there; aggregate each with -E, as in -E COLUMN:dominant, or drop it with -x',
    unusable: 'whose rows hold text there, which a sum or a mean cannot take; leave such cells blank',
  };
  return (['differing', 'unusable'] as const).flatMap((cause) => {
    const entries = tallies.flatMap((tally) => [...tally[cause]]);
    if (entries.length === 0) return [];
    const columns = [...new Set(entries.map(([column]) => column))].sort();
    const keys = keysOf(new Set(entries.flatMap(([, groups]) => [...groups])), index);
    return `there is no value of ${listNames(columns)} for ${keys} ${wordings[cause]}`;
  });
}

export function doubleCountWarnings(layer: string, { features }: Matches, summed: string[], index: KeyIndex): string[] {
  const shared = summed.length > 0 ? [...index.keys.keys()].filter((group) => features[group] > 1) : [];
  if (shared.length === 0) return [];
  const cause = `in layer "${layer}", several features get the rows of ${keysOf(shared, index)}`;
  return [
    `${cause}, so a sum of ${listNames(summed)} over features counts those more than once; make one feature of each key`,
  ];
}

function keysOf(groups: Iterable<number>, index: KeyIndex): string {
  const keys: Counted = { count: 0, examples: [] };
  for (const group of groups) addCounted(keys, 1, index.keys[group]);
  return `${counted(keys.count, 'key')} (${listNames(keys.examples)}${keys.count > keys.examples.length ? ', …' : ''})`;
}
