import { allFigureRulesOf } from '../../base/figure-rules.ts';
import type { Source } from '../../source/source.ts';
import { listedLayers } from './layers.ts';
import { type BuiltWith, MEMBER_COUNT } from './source/layer-rules.ts';

/** What to say of a tileset with faults, if its metadata shows that it was built with an option that is not given. */
export function hintOfOptions(metadata: Record<string, unknown>, source: Source, given: BuiltWith): string | undefined {
  const rules = allFigureRulesOf(given);
  const concessions = `${metadata.concessions}`;
  const addsField = (name: string): boolean =>
    !source.attributes.keys.includes(name) && listedLayers(metadata).some(({ fields }) => name in Object(fields));
  const mergesFaces = /faces under \S+ square pixels/.test(concessions);
  const signs: [flag: string, isSeen: boolean, isGiven: boolean][] = [
    [
      '--dissolve or -M',
      addsField(MEMBER_COUNT) && !mergesFaces,
      Number.isFinite(given.maxTileBytes) || rules.some(({ levels }) => levels.length > 0),
    ],
    ['--min-area', mergesFaces, rules.some(({ minSquarePixels }) => minSquarePixels > 0)],
    [
      '--min-length',
      /lines under \S+ pixels/.test(concessions),
      rules.some(({ minLengthPixels }) => minLengthPixels > 0),
    ],
    ['--point-spacing', /pixels apart/.test(concessions), rules.some(({ spacingPixels }) => spacingPixels > 0)],
    ['--cluster', addsField('cluster'), rules.some(({ clusterPixels }) => clusterPixels > 0)],
  ];
  const lacking = signs.filter(([, isSeen, isGiven]) => isSeen && !isGiven).map(([flag]) => flag);
  if (lacking.length === 0) return undefined;
  return `the tileset seems to be built with ${lacking.join(', and with ')}; give verify the same options, with any -E, or the build's --config`;
}
