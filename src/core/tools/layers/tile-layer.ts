// A layer of any tiler's tile, opened no further than it takes to move its features about. Geometry and values stay in
// their MVT form, so what is copied is copied exactly.

/** A whole number is a bigint only where a number could not hold it. */
export type ExactValue = string | number | boolean | bigint;

export interface LayerFeature {
  id: number | bigint | undefined;
  type: number;
  /** Pairs of a key's and a value's number in the layer. */
  tags: number[];
  /** MVT's commands, as packed varints. */
  geometry: Uint8Array;
}

export interface TileLayer {
  name: string;
  version: number;
  extent: number;
  keys: string[];
  /** MVT's `Value` messages. */
  values: Uint8Array[];
  features: LayerFeature[];
  /** The message that it was read from. A layer that differs from that has none. */
  message?: Uint8Array;
}

/** A layer with some changes, which is therefore no longer as it was stored. */
export function changed(layer: TileLayer, changes: Partial<TileLayer>): TileLayer {
  const { name, version, extent, keys, values, features } = layer;
  return { name, version, extent, keys, values, features, message: undefined, ...changes };
}
