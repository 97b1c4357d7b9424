import type { Findings } from '../../core/source/features/findings.ts';
import type { Join } from '../../core/source/features/join/joiner.ts';
import { needsOfLayer } from '../../core/source/features/needed-properties.ts';
import type { ShapingOptions } from '../../core/source/features/options.ts';
import { review } from '../../core/source/features/review.ts';
import { featureStep } from '../../core/source/features/step.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import type { JoinReport } from '../../core/source/join-report.ts';
import type { Source } from '../../core/source/source.ts';
import { SourceBuilder } from '../../core/source/source-builder.ts';
import type { Input } from './formats/input.ts';
import { type ReadHooks, readFeatures } from './read-features.ts';
import { readWithJoins } from './read-joins.ts';

export type { Input, ReadHooks };

export type ReadSourceOptions = ReadOptions & ShapingOptions & { buffer: number; extent: number };

export interface SourceHooks extends ReadHooks {
  /** Told how each table matched the features. */
  onJoin?(report: JoinReport): void;
  /** Whether the options are for other sources too, so that this one may lack a key or a layer that they name. */
  sharesOptions?: boolean;
}

/** Reads, checks, joins, filters and projects all inputs, in order, into one Source. */
export async function readSource(
  inputs: readonly Input[],
  options: ReadSourceOptions,
  hooks: SourceHooks = {},
): Promise<Source> {
  const { source, ...reading } = await readWithJoins(inputs, options, hooks, async (joins, isAgain) => {
    const builder = new SourceBuilder(options);
    const onProgress = (fraction: number): void => {
      builder.expectRest(fraction);
      hooks.onProgress?.(fraction);
    };
    const onWarning = isAgain ? undefined : hooks.onWarning;
    const findings = await readInto(builder, inputs, options, joins, { ...hooks, onProgress, onWarning });
    return { source: builder.finish(), findings };
  });
  const { joins, warnings } = review(options, {
    ...reading,
    layers: source.layers,
    sharesOptions: hooks.sharesOptions,
  });
  for (const report of joins) hooks.onJoin?.(report);
  for (const warning of warnings) hooks.onWarning?.(warning);
  return source;
}

export async function readInto(
  builder: SourceBuilder,
  inputs: readonly Input[],
  options: ReadSourceOptions,
  joins: Join[],
  hooks: ReadHooks & { takesTurn?(bytes: number): boolean },
): Promise<Findings[]> {
  const steps = await featureStep(options, builder, joins);
  await readFeatures(inputs, options, {
    ...hooks,
    borrowsGeometry: true,
    onLayer: (layer) => builder.layer(layer),
    needsOf: (layer) => needsOfLayer(options, layer),
    onSystem: (crs) => builder.systems.push(crs),
    onFeature: (feature, layer) => steps.add(feature, layer),
  });
  return steps.findings;
}
