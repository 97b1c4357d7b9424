import { FloatList } from '../../../base/lists.ts';
import { POLYGON, type Source } from '../../../source/source.ts';
import { asShared, isIndependent } from '../../../topology/arcs/sheets.ts';
import { withTJunctions } from '../../../topology/noding/joined-source.ts';

/** The source with its T-junctions: those among all shared layers, and those of each independent polygon with itself. */
export function joined(given: Source): Source {
  const source = { ...withTJunctions(asShared(given)), featureType: given.featureType };
  if (!source.layers.some(({ independent }) => independent)) return source;

  const xy = new FloatList(source.xy.length);
  const pathStart = new Int32Array(source.pathStart.length);
  source.featureType.forEach((type, feature) => {
    const alone = featureAlone(source, feature);
    const own = type === POLYGON && isIndependent(source, feature) ? withTJunctions(alone) : alone;
    pathStart.set(
      own.pathStart.map((vertex) => xy.length / 2 + vertex),
      source.featureStart[feature],
    );
    xy.append(own.xy);
  });
  return { ...source, xy: xy.view(), pathStart };
}

/** A source with the geometry of just one feature. */
function featureAlone(source: Source, feature: number): Source {
  const starts = source.pathStart.subarray(source.featureStart[feature], source.featureStart[feature + 1] + 1);
  return {
    ...source,
    featureType: source.featureType.subarray(feature, feature + 1),
    featureStart: Int32Array.of(0, starts.length - 1),
    pathStart: starts.map((vertex) => vertex - starts[0]),
    xy: source.xy.subarray(2 * starts[0], 2 * starts[starts.length - 1]),
  };
}
