// What worker threads do for a source: read it once, prepare each zoom once, and draw tiles.
import { workerData } from 'node:worker_threads';
import { expose } from 'comlink';
import { DovetileError, type ErrorCode } from '../errors.ts';
import type { Input } from '../node/input.ts';
import { describeNotices } from '../node/notices.ts';
import { openTiler } from '../node/open-tiler.ts';
import { OnDemandTiler } from '../on-demand.ts';
import { type SharedTiler, type SharedZoom, Tiler } from '../tiler.ts';
import type { TilesetInfo } from '../tileset-info.ts';
import { gzip } from '../write/gzip.ts';
import type { SourceOptions } from './options.ts';

type Reading =
  | { shared: SharedTiler; info: TilesetInfo; warnings: string[] }
  // An error loses its class and its code on the way to another thread.
  | { failure: { code: ErrorCode; message: string } };

async function read({ inputs, options }: { inputs: Input[]; options: SourceOptions }): Promise<Reading> {
  try {
    const warnings: string[] = [];
    const tiler = await openTiler(inputs, options, { onWarning: (warning) => warnings.push(warning) });
    const { info } = tiler;
    return {
      shared: tiler.share(),
      info,
      warnings: [...warnings, ...describeNotices(info.notices), ...info.concessions],
    };
  } catch (error) {
    if (error instanceof DovetileError) return { failure: { code: error.code, message: error.message } };
    throw error;
  }
}

let tiler: Tiler | undefined;
let onDemand: OnDemandTiler | undefined;

function prepare(zoom: number): SharedZoom {
  tiler ??= Tiler.fromShared(workerData.shared);
  return tiler.shareZoom(zoom);
}

/** The gzipped tile, or undefined if it is empty. */
function draw(tile: { zoom: number; x: number; y: number; prepared: SharedZoom }): Uint8Array | undefined {
  onDemand ??= new OnDemandTiler(Tiler.fromShared(workerData.shared));
  onDemand.adopt(tile.zoom, tile.prepared);
  const bytes = onDemand.bytes(tile.zoom, tile.x, tile.y);
  return bytes && gzip(bytes);
}

const tasks = { read, prepare, draw };
export type Tasks = typeof tasks;
expose(tasks, workerData.port);
