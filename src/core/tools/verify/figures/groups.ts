// What a zoom has to show once its layers are dissolved. A group takes the place of its first member.

import { AttributesBuilder, entriesOf, type Value } from '../../../source/attributes.ts';
import { idOfGroup } from '../../../source/columns.ts';
import { POLYGON } from '../../../source/source.ts';
import { propertyOfKey } from '../../../source/workings.ts';
import { append } from '../measure/collections.ts';
import { joinedLinesOf } from '../source/joined-lines.ts';
import { MEMBER_COUNT } from '../source/layer-rules.ts';
import { type Leeway, type Leeways, mergesFaces } from '../source/leeway.ts';
import { Outline } from '../source/outline.ts';
import { unionOf, withoutInnerBorders } from '../source/union.ts';
import { outcomesOf } from './aggregates.ts';

export interface Group {
  id: number;
  members: number[];
  /** Its properties with the least of each aggregate's outcomes, and with the greater ones. Most often all are the same. */
  versions: Record<string, Value>[];
}

export interface Dissolved {
  outline: Outline;
  /** By first member. */
  groups: Map<number, Group>;
}

/** `plain` is the outline of the features that the zoom shows. */
export function dissolve(plain: Outline, leeways: Leeways): Dissolved {
  const { source, ranges } = plain;
  const idOf = (feature: number): number | undefined => {
    const { key, rules } = leeways.ofFeature(feature);
    return key === undefined ? undefined : idOfGroup(key, rules.column(key)(feature));
  };
  const isShown = (feature: number): boolean => ranges[feature][0] < ranges[feature][1];
  const lists = new Map<string, number[]>();
  for (const feature of ranges.keys()) {
    const id = isShown(feature) ? idOf(feature) : undefined;
    if (id !== undefined)
      append(lists, `${source.featureLayer[feature]} ${source.featureType[feature]} ${id}`, feature);
  }
  const groups = new Map<number, Group>();
  if (lists.size === 0) return { outline: plain, groups };

  const unions = new Map<number, number[][]>();
  for (const members of lists.values()) {
    const [first] = members;
    const leeway = leeways.ofFeature(first);
    groups.set(first, { id: idOf(first) as number, members, versions: versionsOf(plain, members, leeway) });
    unions.set(first, pathsOfGroup(plain, members, leeway));
  }
  const builder = new AttributesBuilder();
  const copy = builder.copierFrom(source.attributes);
  for (const feature of ranges.keys()) {
    const group = groups.get(feature);
    if (group) builder.add(group.id, group.versions[0]);
    else copy(feature);
  }
  const isLeft = (feature: number): boolean =>
    groups.has(feature) || (isShown(feature) && leeways.ofFeature(feature).key === undefined);
  return { outline: new Outline({ ...source, attributes: builder.finish() }, isLeft, unions), groups };
}

function pathsOfGroup(plain: Outline, members: number[], leeway: Leeway): number[][] {
  if (leeway.type !== POLYGON) return joinedLinesOf(plain, members);
  // Members that overlap are faces of their own, and merging may part them.
  return mergesFaces(leeway) ? withoutInnerBorders(plain, members) : unionOf(plain, members);
}

function versionsOf(plain: Outline, members: number[], { rules }: Leeway): Group['versions'] {
  const { attributes } = plain.source;
  let shared = entriesOf(attributes, members[0]);
  for (let n = 1; n < members.length && shared.length > 0; n++) {
    const own = new Map(entriesOf(attributes, members[n]));
    shared = shared.filter(([key, value]) => Object.is(own.get(key), value));
  }
  const outcomes = rules.aggregates.map((aggregate) => outcomesOf(aggregate, members, rules, plain));
  return Array.from({ length: Math.max(1, ...outcomes.map(({ length }) => length)) }, (_, version) => {
    const values = new Map(shared.map(([key, value]) => [propertyOfKey(key), value]));
    for (const [n, { property }] of rules.aggregates.entries()) {
      const value = outcomes[n][version] ?? outcomes[n][0];
      if (value === undefined) values.delete(property);
      else values.set(property, value);
    }
    return rules.finish(values.set(MEMBER_COUNT, members.length), [MEMBER_COUNT]);
  });
}
