import { needsOfLayer } from '../../core/source/features/needed-properties.ts';
import type { FeatureOptions } from '../../core/source/features/options.ts';
import { featureStep } from '../../core/source/features/step.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import type { Source } from '../../core/source/source.ts';
import { SourceBuilder } from '../../core/source/source-builder.ts';
import type { Input } from './formats/input.ts';
import { type ReadHooks, readFeatures } from './read-features.ts';

export type { Input, ReadHooks };

export type ReadSourceOptions = ReadOptions & FeatureOptions & { buffer: number; extent: number };

/** Reads, checks, filters and projects all inputs, in order, into one Source. */
export async function readSource(
  inputs: readonly Input[],
  options: ReadSourceOptions,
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
  options: ReadSourceOptions,
  hooks: ReadHooks & { takesTurn?(bytes: number): boolean },
): Promise<void> {
  await readFeatures(inputs, options, {
    ...hooks,
    borrowsGeometry: true,
    onLayer: (layer) => builder.layer(layer),
    needsOf: (layer) => needsOfLayer(options, layer),
    onSystem: (crs) => builder.systems.push(crs),
    onFeature: await featureStep(options, builder),
  });
}
