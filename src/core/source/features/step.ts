import type { Join } from './join/joiner.ts';
import type { FeatureSink } from './layer-step.ts';
import { LayerSteps } from './layer-steps.ts';
import { checkFeatureOptions, ruledLayersOf, rulesFor, type ShapingOptions } from './options.ts';

/** Makes the steps, and loads the large module of filters only if there is one. Throws `BAD_OPTION`. */
export async function featureStep(options: ShapingOptions, sink: FeatureSink, joins: Join[] = []): Promise<LayerSteps> {
  checkFeatureOptions(options);
  const hasFilter = ruledLayersOf(options).some((layer) => rulesFor(options, layer).filter);
  return new LayerSteps(options, sink, joins, hasFilter ? (await import('./filter.ts')).compileFilter : undefined);
}
