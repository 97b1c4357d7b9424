import type { TileFormat } from '../archive/output-options.ts';
import type { Stored } from '../archive/read/open-tileset.ts';

export type { TileFormat };

/** Where the tiles of one name come from: a tileset on disk, or a source that is tiled on demand. */
export interface TileProvider {
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly format: TileFormat;
  /** Under TileJSON's names. */
  readonly metadata: Record<string, unknown>;
  /** Undefined for an empty tile. */
  tile(zoom: number, x: number, y: number): Promise<Stored | undefined>;
  close(): Promise<void>;
}

/** A tile cannot be given now, but will be once its tileset has been opened again. */
export class Unavailable extends Error {}
