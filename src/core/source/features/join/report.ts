import { listNames } from '../../formats/list-names.ts';
import type { Counted, JoinReport } from '../../join-report.ts';
import { addCounted, counted, MOST_EXAMPLES, sumCounted } from './examples.ts';
import type { Join, JoinTally } from './joiner.ts';
import type { KeyIndex } from './key-index.ts';
import type { Matches } from './matches.ts';

export function reportOn(join: Join, index: KeyIndex, all: JoinTally[], matches: Map<string, Matches>): JoinReport {
  const { table, key } = join;
  const tallies = all.filter(({ layer }) => matches.has(layer));
  const featuresWithoutKey = tallies.reduce((sum, { withoutKey }) => sum + withoutKey, 0);
  const rowsWithoutKey = table.keys.filter((rowKey) => rowKey === '').length;

  const byLayer = [...matches.values()];
  const unmatchedRows: Counted = { count: rowsWithoutKey, examples: [] };
  let matchedFeatures = 0;
  for (const [group, rows] of index.rows.entries()) {
    const count = byLayer.reduce((sum, { features }) => sum + features[group], 0);
    matchedFeatures += count;
    if (count === 0) addCounted(unmatchedRows, rows.length, index.keys[group]);
  }
  const loose: Counted = { count: 0, examples: [] };
  for (const tally of tallies) for (const [looseKey, { count }] of tally.loose) addCounted(loose, count, looseKey);
  return {
    table: table.name,
    key,
    column: table.keyColumn,
    layers: [...matches.keys()],
    matchedFeatures,
    unmatchedFeatures: sumCounted([
      { count: featuresWithoutKey, examples: [] },
      ...tallies.map(({ unmatched }) => unmatched),
    ]),
    unmatchedRows,
    featuresWithoutKey,
    rowsWithoutKey,
    looseMatches: { ...loose, rowKeys: loose.examples.map((looseKey) => index.keys[index.findLoosely(looseKey)]) },
    ambiguousFeatures: sumCounted(tallies.map(({ ambiguous }) => ambiguous)),
  };
}

/** A sentence on what was joined, and one on each way in which features and rows did not match exactly. */
export function describeJoin(report: JoinReport): [joined: string, ...flaws: string[]] {
  const { table, key, layers, matchedFeatures, unmatchedFeatures, unmatchedRows, looseMatches } = report;
  const where = `${layers.length === 1 ? 'layer' : 'layers'} ${layers.join(', ')}`;
  const pair = `${listNames(looseMatches.examples.slice(0, 1))} with ${listNames(looseMatches.rowKeys.slice(0, 1))}`;
  const flaws = [
    describeUnmatched(unmatchedFeatures, report.featuresWithoutKey, 'feature', 'row'),
    describeUnmatched(unmatchedRows, report.rowsWithoutKey, 'row', 'feature'),
    looseMatches.count > 0
      ? `${counted(looseMatches.count, 'feature')} matched apart from leading zeros, case or spaces, such as ${pair}`
      : [],
  ];
  return [`Joined ${table} on "${key}" to ${counted(matchedFeatures, 'feature')} in ${where}`, ...flaws.flat()];
}

function describeUnmatched({ count, examples }: Counted, keyless: number, noun: string, partner: string): string[] {
  if (count === 0) return [];
  const lead = examples.length < MOST_EXAMPLES || count - keyless === MOST_EXAMPLES ? ':' : ', such as';
  const some = examples.length > 0 ? `${lead} ${listNames(examples)}` : '';
  const blank = keyless > 0 ? ` (${keyless.toLocaleString('en-US')} without a key)` : '';
  return [`${counted(count, noun)} with no ${partner}${some}${blank}`];
}
