export type { Tile, TileFeature } from './encode/plain-tile.ts';
export { DovetileError, type ErrorCode } from './errors.ts';
export type { TileOptions } from './options.ts';
export { type GeoJson, type Layers, TileIndex } from './tile-index.ts';
export type { TilesetInfo } from './tileset-info.ts';
