// Field numbers and commands of the Mapbox Vector Tile specification 2.1.

export const TILE_LAYER = 3;
export const LAYER = { name: 1, feature: 2, key: 3, value: 4, extent: 5, version: 15 } as const;
export const FEATURE = { id: 1, tags: 2, type: 3, geometry: 4 } as const;
export const MOVE_TO = 1;
export const LINE_TO = 2;
export const CLOSE_PATH = 7;

export function command(id: number, count: number): number {
  return (count << 3) | id;
}
