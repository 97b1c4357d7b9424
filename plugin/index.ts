export { DovetileError, type ErrorCode } from '../src/core/base/errors.ts';
export type { TilesetInfo } from '../src/core/tiler/tileset-info.ts';
export type { SourceData } from './inputs.ts';
export { DovetileSource, type SourceOptions } from './source.ts';
