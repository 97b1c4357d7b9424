import type { Aggregate, FigureRules } from '../../base/figure-rules.ts';
import { type Attributes, type Value, valueReaderOf } from '../../source/attributes.ts';
import { columnOf } from '../../source/columns.ts';
import { addTally, addToTally, type Tally } from '../../source/tally.ts';
import { groundSizeOf } from '../../topology/ground-size.ts';
import { NOBODY } from '../../topology/sides.ts';
import { type Topology, workingsOf } from '../../topology/topology.ts';
import type { Choice } from '../choose/choice.ts';

/** The figures that one topology's features leave to an heir. */
export interface Summary {
  heir: number;
  count: number;
  /** One for each of the layer's aggregates. */
  tallies: Tally[];
  /** The keys and values that all its dissolved members have, working values too. Missing if there are no such members. */
  shared?: [key: string, value: Value][];
}

/** `rules` are by layer. */
export function summariesOf(topology: Topology, { heirs, isMember }: Choice, rules: FigureRules[]): Summary[] {
  const { featureLayer } = topology;
  const workings = workingsOf(topology);
  const adders = rules.map(({ aggregates }) => aggregates.map((aggregate) => adderOf(topology, aggregate)));
  const summaries = new Map<number, Summary>();
  const sharedTags = new Map<Summary, number[]>();
  heirs.forEach((heir, feature) => {
    if (heir === NOBODY) return;
    const ofLayer = adders[featureLayer[feature]];
    let summary = summaries.get(heir);
    if (!summary) {
      summary = { heir, count: 0, tallies: ofLayer.map(() => ({})) };
      summaries.set(heir, summary);
    }
    summary.count++;
    for (let n = 0; n < ofLayer.length; n++) ofLayer[n](summary.tallies[n], feature);
    if (isMember[feature]) sharedTags.set(summary, tagsAlsoOf(workings, feature, sharedTags.get(summary)));
  });
  const valueAt = valueReaderOf(workings);
  const { keys, tags } = workings;
  for (const [summary, places] of sharedTags) summary.shared = places.map((t) => [keys[tags[t]], valueAt(tags[t + 1])]);
  return [...summaries.values()];
}

/** Adds the second to the first. Shared values keep the first's order. */
export function addSummary(sum: Summary, { count, tallies, shared }: Summary, aggregates: Aggregate[]): void {
  sum.count += count;
  for (let n = 0; n < tallies.length; n++) addTally(sum.tallies[n], aggregates[n].operation, tallies[n]);
  if (!shared) return;
  const values = new Map(shared);
  sum.shared = sum.shared?.filter(([key, value]) => Object.is(values.get(key), value)) ?? shared;
}

function adderOf(
  topology: Topology,
  { property, operation, weight }: Aggregate,
): (tally: Tally, feature: number) => void {
  const [values, weights] = [property, weight].map((name) => columnOf(workingsOf(topology), name));
  const weighsBySize = operation === 'dominant' || operation === 'weighted-mean';
  const weightOf = (feature: number): number => {
    if (weight !== undefined) return typeof weights(feature) === 'number' ? (weights(feature) as number) : Number.NaN;
    return weighsBySize ? groundSizeOf(topology, feature) : 1;
  };
  return (tally, feature) => addToTally(tally, operation, values(feature), weightOf(feature));
}

/** Those of some tags, given by their places, that a feature has too. By default, all of its own. */
function tagsAlsoOf({ tagStart, tags }: Attributes, feature: number, places?: number[]): number[] {
  const [first, end] = [tagStart[feature], tagStart[feature + 1]];
  if (!places) return Array.from({ length: (end - first) / 2 }, (_, n) => first + 2 * n);
  return places.filter((place) => {
    for (let t = first; t < end; t += 2) if (tags[t] === tags[place]) return tags[t + 1] === tags[place + 1];
    return false;
  });
}
