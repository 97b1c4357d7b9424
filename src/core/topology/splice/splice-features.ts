import { type Attributes, AttributesBuilder, Dictionary } from '../../source/attributes.ts';
import { withoutWorkings } from '../../source/workings.ts';
import { type Features, workingsOf } from '../topology.ts';
import { gather, type Run } from './runs.ts';

/**
 * Neither may have borders or labels. `oldDictionary` is the one that an earlier splice gave for the old features, whose
 * properties then need no looking up.
 */
export function spliceFeatures(
  old: Features,
  patch: Features,
  runs: Run[],
  oldDictionary?: Dictionary,
): { features: Features; dictionary: Dictionary } {
  const tables = [old, patch].map(workingsOf);
  const dictionary = oldDictionary && !isMostlyUnused(tables[0]) ? oldDictionary : new Dictionary();
  const builder = new AttributesBuilder(dictionary);
  const copiers = tables.map((table) => builder.copierFrom(table));
  for (const [side, first, end] of runs) {
    if (side === 0 && dictionary === oldDictionary) builder.addRun(tables[0], first, end);
    else for (let feature = first; feature < end; feature++) copiers[side](feature);
  }
  const workings = builder.finish();
  const attributes = withoutWorkings(workings);
  const hasLabels = old.labelPoints.length + patch.labelPoints.length > 0;
  const features = {
    layers: patch.layers,
    attributes,
    workings: attributes === workings ? undefined : workings,
    featureLayer: gather(runs, [old.featureLayer, patch.featureLayer]),
    featureType: gather(runs, [old.featureType, patch.featureType]),
    featureZooms: gather(runs, [old.featureZooms, patch.featureZooms]),
    levelGroups: old.levelGroups.map((groups, level) => gather(runs, [groups, patch.levelGroups[level]])),
    labelPoints: gather(runs, [old.labelPoints, patch.labelPoints], hasLabels ? 2 : 0),
    origins: old.origins,
  };
  return { features, dictionary };
}

/** A tag is two numbers, and uses one key and one value. */
function isMostlyUnused({ keys, valueStart, tags }: Attributes): boolean {
  return Math.max(keys.length, valueStart.length) > tags.length;
}
