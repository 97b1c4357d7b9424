import { AttributesBuilder } from '../../source/attributes.ts';
import { withoutWorkings } from '../../source/workings.ts';
import { type Features, workingsOf } from '../topology.ts';

/** By feature of a spliced topology: `f` for feature f of the old one, or `~f` for that of the patch. */
export type SpliceOrder = Int32Array;

/** Neither may have borders or labels. */
export function spliceFeatures(old: Features, patch: Features, order: SpliceOrder): Features {
  const builder = new AttributesBuilder();
  const [copyOld, copyPatched] = [old, patch].map((features) => builder.copierFrom(workingsOf(features)));
  for (const feature of order) feature >= 0 ? copyOld(feature) : copyPatched(~feature);
  const workings = builder.finish();
  const attributes = withoutWorkings(workings);

  const integers = (key: 'featureLayer' | 'featureType' | 'featureZooms'): Int32Array =>
    order.map((feature) => (feature >= 0 ? old[key][feature] : patch[key][~feature]));
  const doubles = (ofOld: Float64Array, ofPatch: Float64Array, each: number): Float64Array =>
    new Float64Array(each * order.length).map((_, i) => {
      const feature = order[Math.floor(i / each)];
      return feature >= 0 ? ofOld[each * feature + (i % each)] : ofPatch[each * ~feature + (i % each)];
    });
  return {
    layers: patch.layers,
    attributes,
    workings: attributes === workings ? undefined : workings,
    featureLayer: integers('featureLayer'),
    featureType: integers('featureType'),
    featureZooms: integers('featureZooms'),
    levelGroups: old.levelGroups.map((groups, level) => doubles(groups, patch.levelGroups[level], 1)),
    labelPoints: doubles(
      old.labelPoints,
      patch.labelPoints,
      old.labelPoints.length + patch.labelPoints.length > 0 ? 2 : 0,
    ),
    origins: old.origins,
  };
}
