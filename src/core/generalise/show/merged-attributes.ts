import type { FigureRules } from '../../base/figure-rules.ts';
import type { CheckedOptions } from '../../base/options.ts';
import { entriesOf, idOf, type Value } from '../../source/attributes.ts';
import { mergedPropertiesStep } from '../../source/features/merged-properties.ts';
import { resultOf } from '../../source/tally.ts';
import { propertyOfKey } from '../../source/workings.ts';
import { type Topology, workingsOf } from '../../topology/topology.ts';
import type { Cluster } from '../choose/choice.ts';
import type { Summary } from './summaries.ts';

export const MEMBER_COUNT = 'member_count';

export interface Merged {
  id?: number | string;
  properties: Record<string, Value>;
}

/** Works out the id and properties of the features that sum up others. */
export class MergedAttributes {
  private readonly topology: Topology;
  private readonly rules: FigureRules[];
  private readonly lastSteps: ReturnType<typeof mergedPropertiesStep>[];

  /** `rules` are by layer. */
  constructor(topology: Topology, rules: FigureRules[], options: CheckedOptions) {
    this.topology = topology;
    this.rules = rules;
    this.lastSteps = rules.map((_, layer) => mergedPropertiesStep(options, topology.layers[layer].name));
  }

  ofCluster(feature: number, summary: Summary, cluster: Cluster): Merged {
    return { id: cluster.id, properties: this.finish(feature, summary, [], clusterCountsOf(summary.count, cluster)) };
  }

  /** A group keeps what all its members share. */
  ofGroup(feature: number, summary: Summary, level: number): Merged {
    const shared = new Map(summary.shared);
    const own = entriesOf(workingsOf(this.topology), feature).filter(([key]) => shared.has(key));
    const properties = this.finish(feature, summary, own, [[MEMBER_COUNT, summary.count]]);
    return { id: this.topology.levelGroups[level][feature], properties };
  }

  /** A polygon that has taken in others keeps its id, and the properties that are not aggregated. */
  ofTaker(feature: number, summary: Summary): Merged {
    const workings = workingsOf(this.topology);
    const properties = this.finish(feature, summary, entriesOf(workings, feature), [[MEMBER_COUNT, summary.count]]);
    return { id: idOf(workings, feature), properties };
  }

  private finish(feature: number, { tallies }: Summary, own: Entry[], counts: Entry[]): Record<string, Value> {
    const layer = this.topology.featureLayer[feature];
    const values = new Map<string, Value>();
    for (const [key, value] of own) values.set(propertyOfKey(key), value);
    this.rules[layer].aggregates.forEach(({ property, operation }, n) => {
      const result = resultOf(tallies[n], operation);
      if (result === undefined) values.delete(property);
      else values.set(property, result);
    });
    for (const [name, count] of counts) values.set(name, count);
    return this.lastSteps[layer](
      values,
      counts.map(([name]) => name),
    );
  }
}

type Entry = [name: string, value: Value];

/** As MapLibre's GeoJSON source has them, and the zoom that it would have to be asked for. */
export function clusterCountsOf(count: number, { id, expansionZoom }: Pick<Cluster, 'id' | 'expansionZoom'>): Entry[] {
  const thousands = count >= 10_000 ? Math.round(count / 1000) : Math.round(count / 100) / 10;
  return [
    ['cluster', true],
    ['cluster_id', id],
    ['point_count', count],
    ['point_count_abbreviated', count >= 1000 ? `${thousands}k` : count],
    ['cluster_expansion_zoom', expansionZoom],
  ];
}
