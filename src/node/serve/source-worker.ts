// What worker threads do for a source: read it once, prepare each zoom once, and draw tiles.
import { workerData } from 'node:worker_threads';
import { expose } from 'comlink';
import { DovetileError, type ErrorCode } from '../../core/base/errors.ts';
import { describeNotices } from '../../core/source/notices.ts';
import { OnDemandTiler } from '../../core/tiler/on-demand.ts';
import { type SharedTiler, type SharedZoom, Tiler } from '../../core/tiler/tiler.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import { type TileFormat, tileStorer } from '../archive/store-tile.ts';
import type { Input } from '../input/formats/input.ts';
import { openTiler } from '../input/open-tiler.ts';
import type { OnDemandOptions } from './options.ts';

type Reading =
  | { shared: SharedTiler; info: TilesetInfo; warnings: string[] }
  // An error loses its class and its code on the way to another thread.
  | { failure: { code: ErrorCode; message: string } };

async function read({ inputs, options }: { inputs: Input[]; options: OnDemandOptions }): Promise<Reading> {
  try {
    const warnings: string[] = [];
    const tiler = await openTiler(inputs, options, { onWarning: (warning) => warnings.push(warning) });
    const { info } = tiler;
    return {
      shared: tiler.share(),
      info,
      warnings: [...warnings, ...describeNotices(info.notices), ...info.advice, ...info.concessions],
    };
  } catch (error) {
    if (error instanceof DovetileError) return { failure: { code: error.code, message: error.message } };
    throw error;
  }
}

let tiler: Tiler | undefined;
let onDemand: OnDemandTiler | undefined;

async function prepare({ zoom, tileFormat }: Pick<TileTask, 'zoom' | 'tileFormat'>): Promise<SharedZoom> {
  tiler ??= Tiler.fromShared(workerData.shared);
  tiler.store = await tileStorer({ tileFormat, gzip: true });
  return tiler.shareZoom(zoom);
}

interface TileTask {
  zoom: number;
  x: number;
  y: number;
  prepared: SharedZoom;
  tileFormat: TileFormat;
}

/** The gzipped tile, or undefined if it is empty. */
async function draw({ zoom, x, y, prepared, tileFormat }: TileTask): Promise<Uint8Array | undefined> {
  const store = await tileStorer({ tileFormat, gzip: true });
  onDemand ??= new OnDemandTiler(Tiler.fromShared(workerData.shared));
  onDemand.adopt(zoom, prepared);
  const bytes = onDemand.bytes(zoom, x, y);
  return bytes && store(bytes);
}

const tasks = { read, prepare, draw };
export type Tasks = typeof tasks;
expose(tasks, workerData.port);
