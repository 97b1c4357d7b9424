// Which tiles of a zoom to look at. Tiles that are made on demand cannot be listed, and listing a deep zoom takes long.
import { latitudeToY, longitudeToX, WORLD } from '../../../core/source/mercator.ts';
import { evenlySpaced, spacedIndexes } from '../../archive/center/view.ts';
import type { Tileset } from '../../archive/read/tileset.ts';
import type { Bounds, Place } from '../model/description.ts';

export type Surveyed = Pick<Tileset, 'minZoom' | 'maxZoom' | 'format' | 'metadata' | 'tile'> &
  Partial<Pick<Tileset, 'tiles'>>;

export type Address = [x: number, y: number];

export const MOST_TILES = 36;
const MOST_LISTED = 5000;

export function tileAt([longitude, latitude]: Place, zoom: number): Address {
  const indexOf = (at: number): number => Math.max(0, Math.min(2 ** zoom - 1, Math.floor((at / WORLD) * 2 ** zoom)));
  return [indexOf(longitudeToX(longitude)), indexOf(latitudeToY(latitude))];
}

/** All tiles of the bounds if they are few, and otherwise an even grid of them. */
export function gridOver([west, south, east, north]: Bounds, zoom: number): { tiles: Address[]; isAll: boolean } {
  const [[left, top], [right, bottom]] = [tileAt([west, north], zoom), tileAt([east, south], zoom)];
  const [width, height] = [right - left + 1, bottom - top + 1];
  const isAll = width * height <= MOST_TILES;
  const along = (length: number): number[] => spacedIndexes(length, isAll ? length : Math.sqrt(MOST_TILES));
  return { tiles: along(width).flatMap((x) => along(height).map((y): Address => [left + x, top + y])), isAll };
}

/** All children of some of these tiles, as any three of four may be empty. */
export function childrenOf(parents: Address[]): Address[] {
  return evenlySpaced(parents, MOST_TILES / 4).flatMap(([x, y]) =>
    [0, 1, 2, 3].map((n): Address => [2 * x + (n % 2), 2 * y + (n >> 1)]),
  );
}

export async function listSome(tileset: Surveyed, zoom: number): Promise<Address[]> {
  const listed: Address[] = [];
  for await (const { x, y } of tileset.tiles?.(zoom) ?? []) if (listed.push([x, y]) === MOST_LISTED) break;
  return evenlySpaced(listed, MOST_TILES);
}
