import { DovetileError } from '../../base/errors.ts';
import { FEATURE_LIMIT, MAX_FEATURE_BYTES } from '../geojson/limits.ts';
import type { Crs } from '../geojson/transform.ts';

/** A feature as a format holds it: not yet checked, and in the file's own coordinate system. */
export interface RawFeature {
  id?: unknown;
  /** Values may be bigints and bytes too. */
  properties: Record<string, unknown> | null;
  geometry: unknown;
  /** Where it stands in a text file. */
  line?: number;
  /** In place of its layer's. */
  crs?: Crs;
}

/** In place of a feature that cannot be read, where those after it can. */
export interface BadFeature {
  fault: unknown;
  line?: number;
}

/** For what is parsed from bytes that are in hand, so that no fault can be the disk's. */
export function orBadFeature(parse: () => RawFeature, line?: number): RawFeature | BadFeature {
  try {
    return parse();
  } catch (fault) {
    return { fault, line };
  }
}

/** What a reader of any format gives. Its features must be read, or left, before the next layer is asked for. */
export interface RawLayer {
  /** Missing in formats that hold one layer. */
  name?: string;
  crs?: Crs;
  /** How many features there are, where the file says. */
  count?: number;
  /** Whether edges follow great circles. */
  isSpherical?: boolean;
  features: Iterable<RawFeature | BadFeature> | AsyncIterable<RawFeature | BadFeature>;
}

/** A file that can be read anywhere. */
export interface ByteSource {
  readonly size: number;
  /** Throws if the file ends sooner. The bytes stay valid. */
  read(offset: number, length: number): Uint8Array;
}

/**
 * Input that cannot be read, with its cause and what to do; whoever called the reader adds the place. Any other error
 * of a reader or its library is reported as damage.
 */
export class Refusal extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

/** Input past one of the limits, which stops the reading even if the other features are sound. */
export class TooLarge extends Refusal {}

/** A sound file that holds no geometry, as many in a zip do. */
export class NotSpatial extends DovetileError {
  constructor(message: string) {
    super('INPUT_MALFORMED', message);
  }
}

export function checkFeatureBytes(bytes: number): void {
  if (bytes <= MAX_FEATURE_BYTES) return;
  throw new TooLarge(`the feature is over ${FEATURE_LIMIT}; split it, or if the file is damaged, get it again`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
