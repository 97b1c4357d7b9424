export { DovetileError, type ErrorCode } from '../src/errors.ts';
export type { TilesetInfo } from '../src/tileset-info.ts';
export type { SourceData } from './inputs.ts';
export { DovetileSource, type SourceOptions } from './source.ts';
