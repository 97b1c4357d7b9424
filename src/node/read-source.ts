import type { FeatureOptions } from '../features/options.ts';
import { featureStep } from '../features/step.ts';
import type { Source } from '../project/source.ts';
import { SourceBuilder } from '../project/source-builder.ts';
import type { ReadOptions } from '../read/read-options.ts';
import type { Input } from './input.ts';
import { type ReadHooks, readFeatures } from './read-features.ts';

export type { Input, ReadHooks };

export type SourceOptions = ReadOptions & FeatureOptions & { buffer: number; extent: number };

/** Reads, checks, filters and projects all inputs, in order, into one Source. */
export async function readSource(
  inputs: readonly Input[],
  options: SourceOptions,
  hooks: ReadHooks = {},
): Promise<Source> {
  const builder = new SourceBuilder(options);
  const onProgress = (fraction: number): void => {
    builder.expectRest(fraction);
    hooks.onProgress?.(fraction);
  };
  await readInto(builder, inputs, options, { ...hooks, onProgress });
  return builder.finish();
}

export async function readInto(
  builder: SourceBuilder,
  inputs: readonly Input[],
  options: SourceOptions,
  hooks: ReadHooks & { takesTurn?(bytes: number): boolean },
): Promise<void> {
  await readFeatures(inputs, options, {
    ...hooks,
    borrowsGeometry: true,
    onLayer: (layer) => builder.layer(layer),
    onFeature: await featureStep(options, builder),
  });
}
