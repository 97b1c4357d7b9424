export type { Tile, TileFeature } from './encode/plain-tile.ts';
export { DovetileError, type ErrorCode } from './errors.ts';
export type { TileOptions } from './options.ts';
export { type DigitalSegment, type DigitalZone, digitalSegments } from './polyline/digital-segments.ts';
export { type PolylineOptions, simplifyPolyline } from './polyline/simplify-polyline.ts';
export { type SleeveOptions, SleeveStream } from './polyline/sleeve-stream.ts';
export { type GeoJson, type Layers, TileIndex } from './tile-index.ts';
export type { TilesetInfo } from './tileset-info.ts';
