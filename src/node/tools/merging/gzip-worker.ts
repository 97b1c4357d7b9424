import { gzip } from '../../archive/gzip.ts';
import { offerTasks } from '../../system/thread.ts';

const tasks = {
  // A view would be sent with the whole of its buffer.
  gzipAll: (tiles: Uint8Array[]): Uint8Array[] => tiles.map((tile) => new Uint8Array(gzip(tile))),
};

export type GzipTasks = typeof tasks;

offerTasks(() => tasks);
