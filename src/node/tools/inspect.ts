import { refuse } from '../../core/base/option-kinds.ts';
import { featuresOfTile, type LayerFeature } from '../../core/tools/inspect/tile-geojson.ts';
import { addWeight, emptyWeight, type LayerWeight, weighTile } from '../../core/tools/inspect/weigh-tile.ts';
import type { TileFormat } from '../archive/output-options.ts';
import { mvtReader } from '../archive/read/mvt-reader.ts';
import { openTileset, type StoredTile, type Tileset } from '../archive/read/open-tileset.ts';
import { badTileset, isTile, type Warn, zoomsWithin } from '../archive/read/tileset.ts';
import type { ZoomSummary } from '../build/summary.ts';

export type InspectedZoom = Pick<ZoomSummary, 'zoom' | 'tiles' | 'bytes' | 'largestTile'>;

/** Sizes are those of MVT that is not compressed. Like `features`, they are summed over all tiles. */
export interface InspectedLayer extends Omit<LayerWeight, 'propertyBytes'> {
  /** The heaviest first. */
  properties: { name: string; bytes: number }[];
}

export interface Inspection {
  container: Tileset['container'];
  tileFormat: TileFormat;
  minZoom: number;
  maxZoom: number;
  /** What the tileset records of itself, under TileJSON's names. */
  metadata: Record<string, unknown>;
  zooms: InspectedZoom[];
  /** The heaviest first. */
  layers: InspectedLayer[];
}

/** Reads every tile of some zooms, by default of all, and tells what takes the bytes. */
export function inspect(
  path: string,
  range: { minZoom?: number; maxZoom?: number } = {},
  onWarning?: Warn,
): Promise<Inspection> {
  return using(path, onWarning, async (tileset) => {
    const [first, last] = zoomsWithin(tileset, path, range);
    const toMvt = await mvtReader(tileset, path);
    const known = new WeakMap<Uint8Array, LayerWeight[]>();
    const totals = new Map<string, LayerWeight>();
    const zooms: InspectedZoom[] = [];
    for (let zoom = first; zoom <= last; zoom++) {
      const summary: InspectedZoom = { zoom, tiles: 0, bytes: 0 };
      for await (const tile of tileset.tiles(zoom)) {
        const mvt = toMvt(zoom, tile);
        const weights = known.get(mvt) ?? decoding(path, zoom, tile, () => weighTile(mvt));
        known.set(mvt, weights);
        tally(summary, tile, totals, weights);
      }
      zooms.push(summary);
    }
    const { container, format: tileFormat, minZoom, maxZoom, metadata } = tileset;
    const layers = heaviestFirst([...totals.values()].map(layerOf));
    return { container, tileFormat, minZoom, maxZoom, metadata, zooms, layers };
  });
}

/** The features of one tile. There are none if the tileset has its zoom but not the tile. */
export async function inspectTile(
  path: string,
  zoom: number,
  x: number,
  y: number,
  onWarning?: Warn,
): Promise<LayerFeature[]> {
  if (!isTile(zoom, x, y)) refuse('the tile', `${zoom}/${x}/${y}`, 'Z/X/Y, with X and Y below 2^Z');
  return using(path, onWarning, async (tileset) => {
    zoomsWithin(tileset, path, { minZoom: zoom, maxZoom: zoom });
    const stored = await tileset.tile(zoom, x, y);
    if (!stored) return [];
    const tile = { x, y, ...stored };
    const mvt = (await mvtReader(tileset, path))(zoom, tile);
    return decoding(path, zoom, tile, () => featuresOfTile(mvt, zoom, x, y));
  });
}

async function using<T>(path: string, onWarning: Warn | undefined, work: (tileset: Tileset) => Promise<T>): Promise<T> {
  const tileset = await openTileset(path, onWarning);
  return work(tileset).finally(() => tileset.close());
}

function decoding<T>(path: string, zoom: number, { x, y }: StoredTile, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    throw badTileset(path, `tile ${zoom}/${x}/${y} is not a vector tile: ${(cause as Error).message}`, cause);
  }
}

function tally(zoom: InspectedZoom, tile: StoredTile, totals: Map<string, LayerWeight>, weights: LayerWeight[]): void {
  const bytes = tile.bytes.length;
  zoom.tiles++;
  zoom.bytes += bytes;
  if (bytes > (zoom.largestTile?.bytes ?? 0)) zoom.largestTile = { x: tile.x, y: tile.y, bytes };
  for (const weight of weights) {
    const total = totals.get(weight.name) ?? emptyWeight(weight.name);
    totals.set(weight.name, total);
    addWeight(total, weight);
  }
}

function layerOf({ propertyBytes, ...rest }: LayerWeight): InspectedLayer {
  return { ...rest, properties: heaviestFirst(Array.from(propertyBytes, ([name, bytes]) => ({ name, bytes }))) };
}

function heaviestFirst<T extends { bytes: number }>(items: T[]): T[] {
  return items.sort((a, b) => b.bytes - a.bytes);
}
