// A property that is rounded or dropped may still be needed whole, to be summed or to name a group. A source holds such a
// working value beside the others, under a key that no tile gets.

import { IntList } from '../base/lists.ts';
import type { Attributes } from './attributes.ts';

const MARK = '\0working ';

export function workingKeyOf(property: string): string {
  return MARK + property;
}

export function isWorkingKey(key: string): boolean {
  return key.startsWith(MARK);
}

export function propertyOfKey(key: string): string {
  return isWorkingKey(key) ? key.slice(MARK.length) : key;
}

/** What the tiles get. */
export function withoutWorkings(attributes: Attributes): Attributes {
  const isWorking = attributes.keys.map(isWorkingKey);
  if (!isWorking.includes(true)) return attributes;
  const { tags, tagStart } = attributes;
  const kept = new IntList(tags.length);
  const keptStart = new Int32Array(tagStart.length);
  for (let feature = 1, t = 0; feature < tagStart.length; feature++) {
    for (; t < tagStart[feature]; t += 2) if (!isWorking[tags[t]]) kept.pushPair(tags[t], tags[t + 1]);
    keptStart[feature] = kept.length;
  }
  return { ...attributes, tags: kept.view(), tagStart: keptStart };
}
