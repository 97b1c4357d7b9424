import type { ReadOptions } from '../../source/formats/read-options.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import type { TransformFor } from '../../source/geojson/transform.ts';
import type { FileContext } from './input-file.ts';

/** Where the layers of one input go. */
export interface InputSink extends FileContext {
  options: ReadOptions;
  transformFor: TransformFor;
  /** Whether a layer that is named within the input is to be read. */
  isWanted(layer: string): boolean;
  /** See `FeatureHooks`. The layer is named as for `openLayer`. */
  needs(layer: string, property: string): boolean;
  takesTurn?(bytes: number): boolean;
  borrowsGeometry?: boolean;
  /** Whether any of this input was left to another reader. */
  hasSkipped(): boolean;
  /** Starts a layer, and gives the function that takes its features. */
  openLayer(layer: string): (feature: CheckedFeature) => void;
  /** Told what share of a layer has been read, where its size is known. */
  onProgress(fraction: number): void;
  onWarning(message: string): void;
}
