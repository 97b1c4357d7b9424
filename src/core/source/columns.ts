import { type Attributes, type Value, valueReaderOf } from './attributes.ts';
import { idOfText } from './content-id.ts';
import { propertyOfKey } from './workings.ts';

/** Gives one property of each feature: its working value, or else the one in the tiles. */
export type Column = (feature: number) => Value | undefined;

export function columnOf(workings: Attributes, property: string | undefined): Column {
  const { keys, tagStart, tags } = workings;
  const isWanted = keys.map((key) => propertyOfKey(key) === property);
  const valueAt = valueReaderOf(workings);
  return (feature) => {
    // Working values come last.
    for (let t = tagStart[feature + 1] - 2; t >= tagStart[feature]; t -= 2)
      if (isWanted[tags[t]]) return valueAt(tags[t + 1]);
    return undefined;
  };
}

/** What all features with one value of a key are called, in any build. A blank value counts as none. */
export function idOfGroup(key: string, value: Value = ''): number {
  return idOfText(`${key}=${value}`);
}
