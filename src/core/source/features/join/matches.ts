import type { JoinTally } from './joiner.ts';

/** The features of one layer that matched, over all readers. */
export interface Matches {
  /** By group: how many features have its rows. */
  features: Int32Array;
  /** By group: the keys other than its own that they have. */
  looseKeys: Map<number, Set<string>>;
  /** The groups that went to features with different keys. */
  contested: Set<number>;
}

/** By layer. One in which no feature has the key is not among them. */
export function matchesByLayer(tallies: JoinTally[]): Map<string, Matches> {
  const keyed = tallies.filter(({ exact }) => exact.length > 0);
  const layers = [...new Set(keyed.map(({ layer }) => layer))].sort();
  return new Map(layers.map((name) => [name, matchesOf(keyed.filter(({ layer }) => layer === name))]));
}

function matchesOf(tallies: JoinTally[]): Matches {
  const features = tallies[0].exact.map((_, group) => tallies.reduce((sum, { exact }) => sum + exact[group], 0));
  const loose = tallies.flatMap((tally) => [...tally.loose]);
  const looseKeys = new Map<number, Set<string>>();
  for (const [key, { group }] of loose) looseKeys.set(group, (looseKeys.get(group) ?? new Set<string>()).add(key));
  const contested = [...looseKeys].flatMap(([group, keys]) => (keys.size > 1 || features[group] > 0 ? group : []));
  for (const [, { group, count }] of loose) features[group] += count;
  return { features, looseKeys, contested: new Set(contested) };
}
