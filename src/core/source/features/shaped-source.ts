import type { CheckedOptions } from '../../base/options.ts';
import { featuresOf } from '../geojson/features-of.ts';
import type { Source } from '../source.ts';
import { SourceBuilder } from '../source-builder.ts';
import { geoJsonByLayer, type Layers, sourceOf } from '../source-of-geojson.ts';
import { compileFilter } from './filter.ts';
import type { Join } from './join/joiner.ts';
import { joinInMemory, joinPlansOf } from './join-plans.ts';
import { LayerSteps } from './layer-steps.ts';
import { checkFeatureOptions, hasFeatureRules, type ShapingOptions } from './options.ts';
import { type Review, review, withContestsSettled } from './review.ts';
import { unmatchedNames } from './unmatched-names.ts';

/** Checks, shapes and projects GeoJSON in memory, as a build does with what it reads. */
export function shapedSourceOf(
  data: Layers,
  options: ShapingOptions,
  settings: CheckedOptions,
): Review & { source: Source } {
  if (!hasFeatureRules(options)) return { source: sourceOf(data, settings), joins: [], warnings: [] };
  checkFeatureOptions(options);
  const read = (joins: Join[]) => {
    const builder = new SourceBuilder(settings);
    const steps = new LayerSteps(options, builder, joins, compileFilter);
    for (const [name, geojson] of geoJsonByLayer(data)) {
      builder.layer(name);
      for (const feature of featuresOf(geojson, name)) steps.add(feature, name);
    }
    return { source: builder.finish(), joins, findings: steps.findings };
  };
  const first = read(joinPlansOf(options).map(joinInMemory));
  const settled = withContestsSettled(first.joins, first.findings);
  const { source, ...reading } = settled ? read(settled) : first;
  const { joins, warnings } = review(options, { ...reading, layers: source.layers });
  return { source, joins, warnings: [...warnings, ...unmatchedNames(options, source.layers)] };
}
