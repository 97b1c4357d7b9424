import type { Source } from '../project/source.ts';
import { SourceBuilder } from '../project/source-builder.ts';
import type { CheckedFeature } from '../read/check-feature.ts';
import { featuresOf } from '../read/features-of.ts';
import { readGeoJson } from '../read/read-geojson.ts';
import { fileChunks, inputBytes } from './file-chunks.ts';
import { checkInputs, type Input, nameOf } from './input.ts';
import { createPause } from './pause.ts';

export type { Input };

export interface ReadHooks {
  signal?: AbortSignal;
  /** Told what share of the files' bytes has been read, from 0 to 1. */
  onProgress?(fraction: number): void;
  onWarning?(message: string): void;
}

/** Reads, checks and projects all inputs, in order, into one Source. */
export async function readSource(
  inputs: readonly Input[],
  options: { buffer: number; extent: number },
  { signal, onProgress, onWarning }: ReadHooks = {},
): Promise<Source> {
  const checked = checkInputs(inputs);
  const builder = new SourceBuilder(options);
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
    const layer = builder.layer(input.layer);
    let isEmpty = true;
    const onFeature = (feature: CheckedFeature): void => {
      builder.add(layer, feature);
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
  return builder.finish();
}
