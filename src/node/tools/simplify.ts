import { createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import type { CheckedFeature } from '../../core/source/geojson/check-feature.ts';
import { checkSimplifyOptions, type SimplifyOptions } from '../../core/tools/simplify-geojson/options.ts';
import { simplifyFeatures } from '../../core/tools/simplify-geojson/simplify-features.ts';
import { textFormatOf } from '../../core/tools/simplify-geojson/text-formats.ts';
import { planOutputAs } from '../archive/write/output.ts';
import { writeWhole } from '../archive/write/write-whole.ts';
import { checkInputs, type Input } from '../input/formats/input.ts';
import { readFeatures } from '../input/read-features.ts';

export interface SimplifyFileOptions extends SimplifyOptions, ReadOptions {
  /** Any input that `build` takes. */
  input: Input;
  /** A path that ends in `.geojson`, in `.geojsonl` for one feature a line, or in `.topojson`. */
  output: string;
  /** Replaces an existing file. */
  force?: boolean;
  /** Stops the work, which then rejects with the signal's reason and leaves no output. */
  signal?: AbortSignal;
  /** Told as each stage begins. */
  onStage?(stage: 'reading' | 'simplifying' | 'writing'): void;
}

export interface SimplifySummary {
  features: number;
  /** The positions of all lines and rings, with a shared border counted on both sides. */
  verticesBefore: number;
  verticesAfter: number;
  /** The farthest that a border lies from its source: in pixels with `zoom`, and in metres with `tolerance`. */
  worstError: number;
  outputBytes: number;
  warnings: string[];
}

/** Simplifies a file. The output appears whole or not at all. Anything the caller can mend is a `DovetileError`. */
export async function simplify(options: SimplifyFileOptions): Promise<SimplifySummary> {
  const settings = checkSimplifyOptions(options);
  const { input, force = false, signal, onStage } = options;
  const inputPaths = checkInputs([input]).flatMap((checked) => ('path' in checked ? [checked.path] : []));
  const output = planOutputAs(textFormatOf, options.output, force, inputPaths);
  const warnings =
    settings.topology === 'off' ? ['With topology off, borders may cross and points may change sides.'] : [];

  onStage?.('reading');
  const source: CheckedFeature[] = [];
  const layers = new Map<string, number[]>();
  await readFeatures([input], options, {
    signal,
    onFeature(feature, layer) {
      if (!layers.get(layer)?.push(source.length)) layers.set(layer, [source.length]);
      source.push(feature);
    },
    onWarning: (warning) => warnings.push(warning),
  });
  if (layers.size > 1 && !output.format.keepsLayers) {
    warnings.push(`the layers ${[...layers.keys()].join(', ')} are written as one; a .topojson keeps them apart`);
  }

  onStage?.('simplifying');
  signal?.throwIfAborted();
  const { features, ...figures } = simplifyFeatures(source, settings);

  onStage?.('writing');
  const outputBytes = await writeWhole(output, async (path) => {
    await pipeline(inChunks(output.format.text(features, layers), signal), createWriteStream(path));
    return (await stat(path)).size;
  });
  return { features: features.length, ...figures, outputBytes, warnings };
}

const CHUNK_CHARACTERS = 1 << 20;

function* inChunks(pieces: Iterable<string>, signal?: AbortSignal): Iterable<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    signal?.throwIfAborted();
    yield chunk;
    chunk = '';
  }
  signal?.throwIfAborted();
  yield chunk;
}
