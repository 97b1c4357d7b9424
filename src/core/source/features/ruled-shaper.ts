import type { CheckedOptions } from '../../base/options.ts';
import { type LayerFeatures, project, type Shaped, type Shaper } from '../shaper.ts';
import { SourceBuilder } from '../source-builder.ts';
import { compileFilter } from './filter.ts';
import type { Findings } from './findings.ts';
import type { Join } from './join/joiner.ts';
import { joinInMemory, joinPlansOf } from './join-plans.ts';
import { LayerSteps } from './layer-steps.ts';
import { checkFeatureOptions, type ShapingOptions } from './options.ts';
import { review, withContestsSettled } from './review.ts';
import { unmatchedNames } from './unmatched-names.ts';

/** Shapes features in memory, as a build does with what it reads. Whoever can read files gives `readJoins`. Throws `BAD_OPTION`. */
export function ruledShaper(options: ShapingOptions, settings: CheckedOptions, readJoins?: Join[]): Shaper {
  checkFeatureOptions(options);
  const plainJoins = readJoins ?? joinPlansOf(options).map(joinInMemory);
  let settledJoins = plainJoins;
  const read = (data: LayerFeatures, layers: string[], joins: Join[]): Shaped & { findings: Findings[] } => {
    const builder = new SourceBuilder(settings);
    const steps = new LayerSteps(options, builder, joins, compileFilter);
    return {
      ...project(data, layers, builder, (feature, layer) => steps.add(feature, layer)),
      findings: steps.findings,
    };
  };
  return {
    all(data) {
      const first = read(data, [], plainJoins);
      const joins = withContestsSettled(plainJoins, first.findings) ?? plainJoins;
      const { source, featureEnds, findings } = joins === plainJoins ? first : read(data, [], joins);
      const reviewed = review(options, { joins, findings, layers: source.layers });
      settledJoins = joins;
      return {
        source,
        featureEnds,
        joins: reviewed.joins,
        warnings: [...reviewed.warnings, ...unmatchedNames(options, source.layers)],
      };
    },
    some: (data, layers) => read(data, layers, settledJoins),
  };
}
