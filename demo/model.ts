// What the page and its workers say to each other.

/** The two tilers: geojson-vt, and ours. */
export const SIDES = ['baseline', 'dovetile'] as const;
export type Side = (typeof SIDES)[number];

export const SAMPLE_NAMES = ['counties', 'countries'] as const;
export type SampleName = (typeof SAMPLE_NAMES)[number];

/** The one layer of both sides' tiles. */
export const LAYER = 'data';
/** The layer that the page adds to them, to make cracks show. */
export const GUIDES_LAYER = 'guides';

/** geojson-vt's default, given to Dovetile too. */
export const LAST_ZOOM = 14;

export type Position = [longitude: number, latitude: number];
export type Bounds = [west: number, south: number, east: number, north: number];

export interface TileAddress {
  zoom: number;
  x: number;
  y: number;
}

/** A tile as a map received it: MVT, and no bytes if it is empty. */
export interface AddressedTile extends TileAddress {
  bytes: Uint8Array;
}

/** One layer of a visitor's file, as GeoJSON in degrees. `name` is what messages call it. */
export interface LayerFile {
  name: string;
  geojson: Blob;
}

/** Data that is ready to be shown. */
export interface Prepared {
  /** The GeoJSON that both tilers get. */
  features: Blob;
  /** The source's shared borders and coasts, as GeoJSON. */
  guides: Blob;
  bounds: Bounds;
  /** A sentence for each kind of feature that cannot be drawn as it is. */
  notices: string[];
}

/** A gap between two neighbours. */
export interface Crack {
  position: Position;
  /** Roughly how much of the magnifier it would fill. */
  squarePixels: number;
}

export interface Figures {
  vertices: number;
  gzippedBytes: number;
  errorPixels: number;
  /** Whether the search gave up at `errorPixels`, so that the true error is greater. */
  isErrorCapped: boolean;
  tornEdges: number;
  /** The largest few. */
  cracks: Crack[];
}

/** The magnifier shows a square of this many pixels a side. It must fit in a tile's buffer, which is 8 each way. */
export const LENS_PIXELS = 8;

/** x0, y0, x1, y1, … in pixels from the magnifier's top left corner. */
export type LensPath = number[];

/** What lies under the magnifier, on one side. */
export interface Closeup {
  /** Where the first lines of the pixel grid lie. */
  gridOffset: [x: number, y: number];
  borders: LensPath[];
  coasts: LensPath[];
  /** The source's lines and points. */
  lines: LensPath[];
  drawn: { tint: number; isPolygon: boolean; paths: LensPath[] }[];
  zones: LensPath[];
}
