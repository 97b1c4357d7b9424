import type { CheckedOptions } from '../../src/options.ts';
import type { Source } from '../../src/project/source.ts';
import { SourceBuilder } from '../../src/project/source-builder.ts';
import type { CheckedFeature } from '../../src/read/check-feature.ts';
import { featuresOf } from '../../src/read/features-of.ts';
import { readGeoJson } from '../../src/read/read-geojson.ts';
import type { Input } from '../inputs.ts';
import { streamChunks, urlChunks } from './chunks.ts';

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
