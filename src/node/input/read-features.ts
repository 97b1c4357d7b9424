import { DovetileError } from '../../core/base/errors.ts';
import { listNames } from '../../core/source/formats/columns.ts';
import { checkReadOptions, type ReadOptions } from '../../core/source/formats/read-options.ts';
import type { CheckedFeature } from '../../core/source/geojson/check-feature.ts';
import { featuresOf } from '../../core/source/geojson/features-of.ts';
import type { Crs } from '../../core/source/geojson/transform.ts';
import { createPause } from '../system/pause.ts';
import { createTransforms } from './crs/transforms.ts';
import { watchForChange } from './formats/file-stamps.ts';
import { type CheckedInput, checkInputs, type Input, nameOf } from './formats/input.ts';
import { readOrigin } from './formats/input-reader.ts';
import type { InputSink } from './formats/input-sink.ts';
import { type Origin, originAt } from './formats/origin.ts';
import { checkEncoding } from './formats/text.ts';
import { UnpackBudget } from './formats/unpack.ts';

export interface ReadHooks {
  signal?: AbortSignal;
  /** Told about what share of the files has been read, from 0 to 1. */
  onProgress?(fraction: number): void;
  onWarning?(message: string): void;
}

export interface FeatureHooks extends ReadHooks {
  /** Told of each layer before its features, even if it has none, and again when another input adds to it. */
  onLayer?(layer: string): void;
  onFeature(feature: CheckedFeature, layer: string): void;
  /** Gives the test of whether a layer's property is needed. One that is not may be passed over. By default all are. */
  needsOf?(layer: string): (property: string) => boolean;
  /** Told of each coordinate system that positions are converted from. */
  onSystem?(crs: Crs): void;
  /**
   * For readers that each go through the same files and share the work. It is asked before each GeoJSON feature with
   * its size, and before anything that cannot be shared with Infinity; on false that is skipped. Every reader is asked
   * the same. What fails when shared may still be sound, such as metres before their `crs`: read it again without this.
   */
  takesTurn?(bytes: number): boolean;
  /** Whether `onFeature` is done with a geometry when it returns, which makes GeoJSON quicker to read. */
  borrowsGeometry?: boolean;
}

/** Hands over the features of all inputs one by one and in order, checked and in longitude and latitude. */
export async function readFeatures(inputs: readonly Input[], options: ReadOptions, hooks: FeatureHooks): Promise<void> {
  const checked = checkInputs(inputs);
  checkReadOptions(options);
  if (options.encoding) checkEncoding(options.encoding);

  // Only a reader that sees all inputs can tell that a layer is in none.
  if (options.sourceLayers && hooks.takesTurn) {
    if (hooks.takesTurn(Infinity)) await readFeatures(inputs, options, { ...hooks, takesTurn: undefined });
    return;
  }

  // This finds a missing file before any time is spent on the others.
  const origins = new Map<CheckedInput, Origin>();
  for (const input of checked) if ('path' in input) origins.set(input, await originAt(input.path, hooks.signal));

  const totalBytes = [...origins.values()].reduce((sum, { size }) => sum + size, 0);
  const reading = new Reading(options, hooks, totalBytes);
  const changeChecks = [...origins.values()].filter(({ isFile }) => isFile).map(({ path }) => watchForChange(path));
  try {
    for (const input of checked) await reading.read(input, origins.get(input));
  } catch (error) {
    // A reader may have taken the signal's reason, or a file that is being written, for damage.
    hooks.signal?.throwIfAborted();
    for (const refuseIfChanged of changeChecks) refuseIfChanged();
    throw error;
  }
  for (const refuseIfChanged of changeChecks) refuseIfChanged();
  reading.checkSourceLayers();
}

/** What lasts from one input to the next. */
class Reading {
  private readonly hooks: FeatureHooks;
  private readonly shared: Pick<InputSink, 'options' | 'pause' | 'transformFor' | 'isWanted' | 'onWarning'>;
  private readonly totalBytes: number;
  private readonly layersMet = new Set<string>();
  private doneBytes = 0;
  private fraction = 0;

  constructor(options: ReadOptions, hooks: FeatureHooks, totalBytes: number) {
    this.hooks = hooks;
    this.totalBytes = totalBytes;
    const onWarning = (message: string) => hooks.onWarning?.(message);
    const isWanted = (layer: string): boolean => {
      this.layersMet.add(layer);
      return options.sourceLayers?.includes(layer) ?? true;
    };
    const transformFor = createTransforms(options, onWarning, hooks.onSystem);
    this.shared = { options, pause: createPause(hooks.signal), transformFor, isWanted, onWarning };
  }

  async read(input: CheckedInput, origin: Origin | undefined): Promise<void> {
    const { hooks, shared } = this;
    let [isEmpty, hasSkipped] = [true, false];
    const takesTurn = (bytes: number): boolean => {
      const isOwn = hooks.takesTurn?.(bytes) ?? true;
      hasSkipped ||= !isOwn;
      return isOwn;
    };
    const turns = { takesTurn: hooks.takesTurn && takesTurn, hasSkipped: () => hasSkipped };
    const layerFor = (name: string): string => (input.isLayerGiven ? input.layer : name);
    const needsByLayer = new Map<string, ((property: string) => boolean) | undefined>();
    const needs = (name: string, property: string): boolean => {
      if (!needsByLayer.has(name)) needsByLayer.set(name, hooks.needsOf?.(layerFor(name)));
      return needsByLayer.get(name)?.(property) ?? true;
    };
    const openLayer = (name: string) => {
      const layer = layerFor(name);
      hooks.onLayer?.(layer);
      return (feature: CheckedFeature): void => {
        hooks.onFeature(feature, layer);
        isEmpty = false;
      };
    };
    if (origin) await this.readFile(origin, { openLayer, needs, ...turns });
    else if ('geojson' in input) {
      const onFeature = openLayer(input.layer);
      for (const feature of featuresOf(input.geojson, nameOf(input), shared.transformFor)) {
        onFeature(feature);
        await shared.pause();
      }
    }
    if (isEmpty && !hasSkipped) shared.onWarning(`${nameOf(input)} has no features`);
  }

  checkSourceLayers(): void {
    const missing = this.shared.options.sourceLayers?.find((layer) => !this.layersMet.has(layer));
    if (missing === undefined) return;
    const met = [...this.layersMet];
    const remedy =
      met.length > 0 ? `choose among ${listNames(met)}` : 'no input has layers of its own, so leave it out';
    throw new DovetileError('BAD_OPTION', `--source-layers names "${missing}", which is in no input; ${remedy}`);
  }

  private async readFile(
    origin: Origin,
    own: Pick<InputSink, 'openLayer' | 'needs' | 'takesTurn' | 'hasSkipped'>,
  ): Promise<void> {
    const budget = new UnpackBudget();
    const onProgress = (share: number) => this.showProgress(origin.size * Math.min(1, share));
    async function* chunks(): AsyncGenerator<Uint8Array> {
      let readBytes = 0;
      for await (const chunk of origin.chunks()) {
        readBytes += chunk.length;
        budget.notePacked(readBytes);
        yield chunk;
        onProgress(readBytes / (origin.size || 1));
      }
    }
    const { borrowsGeometry } = this.hooks;
    await readOrigin({ ...origin, chunks }, { ...this.shared, ...own, borrowsGeometry, budget, onProgress });
    onProgress(1);
    this.doneBytes += origin.size;
  }

  /** A file with several layers counts each from nought, and the share that is shown must not fall. */
  private showProgress(bytesOfFile: number): void {
    this.fraction = Math.max(this.fraction, (this.doneBytes + bytesOfFile) / (this.totalBytes || 1));
    this.hooks.onProgress?.(this.fraction);
  }
}
