export { DovetileError, type ErrorCode } from '../src/core/base/errors.ts';
export type { SourceDiff } from '../src/core/tiler/live/diff.ts';
export type { ChangedFeature } from '../src/core/tiler/live/live-tiler.ts';
export type { TilesetInfo } from '../src/core/tiler/tileset-info.ts';
export type { SourceData } from './inputs.ts';
export type { SourceOptions } from './options.ts';
export { DovetileSource } from './source.ts';
