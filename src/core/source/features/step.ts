import { type FeatureSink, type HintedFeature, LayerStep } from './layer-step.ts';
import { checkFeatureOptions, type FeatureOptions, rulesFor } from './options.ts';

/**
 * Makes the step between reading and projecting, which hands `sink` each feature that is wanted, with its layer, id,
 * properties and zooms settled, and has it count the others. A feature's fate depends on that feature alone, so each
 * of several threads may have a step of its own. Throws `BAD_OPTION`.
 */
export async function featureStep(
  options: FeatureOptions,
  sink: FeatureSink,
): Promise<(feature: HintedFeature, layerName: string) => void> {
  checkFeatureOptions(options);
  const usualStep = await layerStep(options, undefined, sink);
  const ownSteps = new Map<string, LayerStep>();
  for (const name of Object.keys(options.layers ?? {})) ownSteps.set(name, await layerStep(options, name, sink));

  return (feature, layerName) => {
    const hinted = feature.tippecanoe?.layer;
    const name = (typeof hinted === 'string' && hinted !== '') || typeof hinted === 'number' ? `${hinted}` : layerName;
    (ownSteps.get(name) ?? usualStep).add(feature, sink.layer(name));
  };
}

async function layerStep(options: FeatureOptions, layer: string | undefined, sink: FeatureSink): Promise<LayerStep> {
  const rules = rulesFor(options, layer);
  const filterName = layer === undefined ? 'the filter' : `the filter of layer "${layer}"`;
  const filter = rules.filter && (await import('./filter.ts')).compileFilter(rules.filter, filterName);
  return new LayerStep(rules, filter, sink);
}
