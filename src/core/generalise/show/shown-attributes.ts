import { groupBy } from '../../base/group-by.ts';
import type { CheckedOptions } from '../../base/options.ts';
import { type Attributes, AttributesBuilder } from '../../source/attributes.ts';
import { firstDerivedOf } from '../../topology/topology.ts';
import type { NumberedTopology, Regrouping } from './contribution.ts';
import { MergedAttributes } from './merged-attributes.ts';
import { addSummary } from './summaries.ts';

/** The ids and properties that a zoom shows: those of the source, but for the features that sum up others. */
export function shownAttributesOf(
  topology: NumberedTopology,
  isShown: (feature: number) => boolean,
  options: CheckedOptions,
  regrouping?: Regrouping,
): Attributes {
  const { attributes, featureLayer, numbers } = topology;
  const count = firstDerivedOf(topology);
  const summaries = groupBy(regrouping?.contributions.flatMap(({ summaries }) => summaries) ?? [], ({ heir }) => heir);
  if (!regrouping || summaries.size === 0) return firstOf(attributes, count);

  const { choice, rules } = regrouping;
  const clusters = groupBy(choice.clusters, ({ feature }) => feature);
  const merged = new MergedAttributes(topology, rules, options);
  const builder = new AttributesBuilder();
  const copy = builder.copierFrom(attributes);
  for (let feature = 0; feature < count; feature++) {
    const number = numbers?.[feature] ?? feature;
    const [summary, ...others] = summaries.get(number) ?? [];
    if (!isShown(feature)) builder.add(undefined, null);
    else if (!summary) copy(feature);
    else {
      for (const other of others) addSummary(summary, other, rules[featureLayer[feature]].aggregates);
      const [cluster] = clusters.get(number) ?? [];
      const { id, properties } = cluster
        ? merged.ofCluster(feature, summary, cluster)
        : choice.isMember[feature]
          ? merged.ofGroup(feature, summary, choice.levels[featureLayer[feature]])
          : merged.ofTaker(feature, summary);
      builder.add(id, properties);
    }
  }
  return builder.finish();
}

function firstOf(attributes: Attributes, count: number): Attributes {
  const { ids, idIsProperty, tagStart, tags } = attributes;
  return {
    ...attributes,
    ids: ids.subarray(0, count),
    idIsProperty: idIsProperty.subarray(0, count),
    tagStart: tagStart.subarray(0, count + 1),
    tags: tags.subarray(0, tagStart[count]),
  };
}
