import { DovetileError } from '../base/errors.ts';
import { listNames } from '../source/formats/list-names.ts';
import type { ReadOptions } from '../source/formats/read-options.ts';
import { type CheckedFeature, isObject } from '../source/geojson/check-feature.ts';
import { featuresOf } from '../source/geojson/features-of.ts';
import type { Crs } from '../source/geojson/transform.ts';
import { createTransforms } from './crs/transforms.ts';
import type { FileContext } from './files/input-file.ts';
import { readOrigin, readTopoJson } from './files/input-reader.ts';
import type { InputSink } from './files/input-sink.ts';
import type { Origin } from './files/origin.ts';
import { UnpackBudget } from './files/unpack.ts';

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

/** A file, or else GeoJSON or TopoJSON in memory. */
interface ReadInput {
  /** What messages call it. */
  name: string;
  layer: string;
  /** Whether all goes in `layer`, even if the input has layers of its own. */
  isLayerGiven: boolean;
  origin?: Origin;
  geojson?: unknown;
}

/** Reads inputs one after another, and holds what lasts from one to the next. */
export class Reading {
  private readonly hooks: FeatureHooks;
  private readonly shared: Pick<
    InputSink,
    'options' | 'platform' | 'pause' | 'transformFor' | 'isWanted' | 'onWarning'
  >;
  private readonly totalBytes: number;
  private readonly layersMet = new Set<string>();
  private doneBytes = 0;
  private fraction = 0;

  constructor(options: ReadOptions, hooks: FeatureHooks, context: Omit<FileContext, 'budget'>, totalBytes = 0) {
    this.hooks = hooks;
    this.totalBytes = totalBytes;
    const onWarning = (message: string) => hooks.onWarning?.(message);
    const isWanted = (layer: string): boolean => {
      this.layersMet.add(layer);
      return options.sourceLayers?.includes(layer) ?? true;
    };
    const transformFor = createTransforms(context.platform.lookUpProjection, options, onWarning, hooks.onSystem);
    this.shared = { ...context, options, transformFor, isWanted, onWarning };
  }

  async read(input: ReadInput): Promise<void> {
    const { origin, geojson } = input;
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
    else if (isObject(geojson) && geojson.type === 'Topology') {
      const sink = { ...shared, openLayer, needs, ...turns, budget: new UnpackBudget(), onProgress() {} };
      await readTopoJson(geojson, { name: input.name, path: input.layer }, sink);
    } else {
      const onFeature = openLayer(input.layer);
      for (const feature of featuresOf(geojson, input.name, shared.transformFor)) {
        onFeature(feature);
        await shared.pause();
      }
    }
    if (isEmpty && !hasSkipped) shared.onWarning(`${input.name} has no features`);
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
