import type { CheckedOptions } from '../../src/core/base/options.ts';
import type { CheckedFeature } from '../../src/core/source/geojson/check-feature.ts';
import { featuresOf } from '../../src/core/source/geojson/features-of.ts';
import { readGeoJson } from '../../src/core/source/geojson/read-geojson.ts';
import type { Source } from '../../src/core/source/source.ts';
import { SourceBuilder } from '../../src/core/source/source-builder.ts';
import { streamChunks, urlChunks } from './chunks.ts';

/** One layer's data, in a form that can be sent to the worker. `name` is what messages call it. */
export type Input = { layer: string; name: string } & ({ url: string } | { blob: Blob } | { geojson: unknown });

export interface LoadOptions {
  tileOptions: CheckedOptions;
  generateId?: boolean;
  fetchOptions?: RequestInit;
}

/** Reads, checks and projects all inputs into one Source. The signal stops a download or a file, but not an object. */
export async function readInputs(
  inputs: Input[],
  { tileOptions, generateId, fetchOptions }: LoadOptions,
  signal: AbortSignal,
  onWarning: (message: string) => void,
): Promise<Source> {
  const builder = new SourceBuilder(tileOptions);
  for (const input of inputs) {
    const layer = builder.layer(input.layer);
    let count = 0;
    const onFeature = (feature: CheckedFeature): void => {
      builder.add(layer, generateId ? { ...feature, id: count++ } : feature);
    };
    if ('geojson' in input) {
      for (const feature of featuresOf(input.geojson, input.name)) onFeature(feature);
      continue;
    }
    const chunks =
      'url' in input
        ? urlChunks(input.url, input.name, { ...fetchOptions, signal })
        : streamChunks(input.blob.stream().pipeThrough(new TransformStream(), { signal }), input.name);
    await readGeoJson(chunks, input.name, { onFeature, onWarning });
  }
  return builder.finish();
}
