import type { CheckedFeature } from '../read/check-feature.ts';
import { featuresOf } from '../read/features-of.ts';
import { readGeoJson } from '../read/read-geojson.ts';
import type { ReadOptions } from '../read/read-options.ts';
import { fileChunks, inputBytes } from './file-chunks.ts';
import { checkInputs, type Input, nameOf } from './input.ts';
import { createPause } from './pause.ts';

export interface ReadHooks {
  signal?: AbortSignal;
  /** Told what share of the files' bytes has been read, from 0 to 1. */
  onProgress?(fraction: number): void;
  onWarning?(message: string): void;
}

export interface FeatureHooks extends ReadHooks {
  /** Told of each layer before its features, even if it has none, and again when another input adds to it. */
  onLayer?(layer: string): void;
  onFeature(feature: CheckedFeature, layer: string): void;
}

/** Hands over the features of all inputs one by one and in order, checked and in longitude and latitude. */
export async function readFeatures(
  inputs: readonly Input[],
  _options: ReadOptions,
  hooks: FeatureHooks,
): Promise<void> {
  const { signal, onProgress, onWarning } = hooks;
  const checked = checkInputs(inputs);
  const pause = createPause(signal);

  // This also finds a missing file before any time is spent on the others.
  let totalBytes = 0;
  for (const input of checked) if ('path' in input) totalBytes += await inputBytes(input.path);

  let readBytes = 0;
  async function* chunksOf(path: string): AsyncIterable<Uint8Array> {
    for await (const chunk of fileChunks(path, (bytes) => (readBytes += bytes))) {
      await pause();
      yield chunk;
      onProgress?.(totalBytes > 0 ? Math.min(1, readBytes / totalBytes) : 0);
    }
  }

  for (const input of checked) {
    hooks.onLayer?.(input.layer);
    let isEmpty = true;
    const onFeature = (feature: CheckedFeature): void => {
      hooks.onFeature(feature, input.layer);
      isEmpty = false;
    };
    if ('path' in input) await readGeoJson(chunksOf(input.path), input.path, { onFeature, onWarning });
    else {
      for (const feature of featuresOf(input.geojson, nameOf(input))) {
        onFeature(feature);
        await pause();
      }
    }
    if (isEmpty) onWarning?.(`${nameOf(input)} has no features`);
  }
}
