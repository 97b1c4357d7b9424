export { DovetileError } from '../errors.ts';
export type { ReadOptions } from '../read/read-options.ts';
export { createTileHandler, type ServeInput, type TileHandler, type TileHandlerOptions } from '../serve/handler.ts';
export { type BuildOptions, build } from './build.ts';
export type { Input } from './input.ts';
export type { BuildProgress, BuildSummary } from './summary.ts';
export { type VerifyOptions, type VerifyReport, verify } from './verify.ts';
