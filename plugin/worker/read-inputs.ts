import type { CheckedOptions } from '../../src/core/base/options.ts';
import { checkEncoding } from '../../src/core/input/files/text.ts';
import { type FeatureHooks, Reading } from '../../src/core/input/reading.ts';
import { type FeatureOptions, hasFeatureRules } from '../../src/core/source/features/options.ts';
import { checkReadOptions, type ReadOptions } from '../../src/core/source/formats/read-options.ts';
import type { CheckedFeature } from '../../src/core/source/geojson/check-feature.ts';
import type { Crs } from '../../src/core/source/geojson/transform.ts';
import { type LayerFeatures, plainShaper, type Shaper } from '../../src/core/source/shaper.ts';
import { BROWSER } from './browser.ts';
import type { FileInput } from './file-input.ts';
import { originOf } from './origin.ts';
import type { SentFeatureOptions } from './sent-options.ts';

/**
 * Some data, in a form that can be sent to the worker. `name` is what messages call it. Where `isLayerGiven` is false, TopoJSON
 * and zips keep the names of their own layers.
 */
export type Input = { layer: string; isLayerGiven?: boolean } & (FileInput | { name: string; geojson: unknown });

export interface LoadOptions {
  tileOptions: CheckedOptions;
  featureOptions?: SentFeatureOptions;
  readOptions?: ReadOptions;
  generateId?: boolean;
  fetchOptions?: RequestInit;
}

/** Reads and checks all inputs, and the tables to join. The signal stops a download or a file, but not an object. */
export async function readInputs(
  inputs: Input[],
  { tileOptions, featureOptions = {}, readOptions: given, generateId, fetchOptions }: LoadOptions,
  signal: AbortSignal,
  onWarning: (message: string) => void,
): Promise<{ data: LayerFeatures; shaper: Shaper }> {
  const readOptions = { longEdges: tileOptions.longEdges, ...given };
  checkReadOptions(readOptions);
  if (readOptions.encoding) checkEncoding(readOptions.encoding, BROWSER);
  const request = { ...fetchOptions, signal };
  const context = { platform: BROWSER, pause: async () => signal.throwIfAborted() };
  const ruled = hasFeatureRules(featureOptions as FeatureOptions)
    ? await (await import('./rules.ts')).readRules(featureOptions, tileOptions, readOptions, request, {
        ...context,
        onWarning,
      })
    : undefined;

  const layers = new Map<string, CheckedFeature[]>();
  const systems: Crs[] = [];
  const hooks: FeatureHooks = {
    onWarning,
    onLayer: (layer) => layers.set(layer, layers.get(layer) ?? []),
    onSystem: (crs) => systems.push(crs),
    onFeature(feature, layer) {
      const features = layers.get(layer) as CheckedFeature[];
      features.push(generateId ? { ...feature, id: features.length } : feature);
    },
  };
  const reading = new Reading(readOptions, hooks, context);
  for (const input of inputs) {
    await reading.read({
      isLayerGiven: true,
      ...input,
      origin: 'geojson' in input ? undefined : originOf(input, request),
    });
  }
  reading.checkSourceLayers();

  const shaper = ruled ?? plainShaper(tileOptions);
  if (systems.length === 0) return { data: [...layers], shaper };
  const { keepingTJunctions } = await import('./reprojected.ts');
  return { data: [...layers], shaper: keepingTJunctions(shaper, systems, tileOptions) };
}
