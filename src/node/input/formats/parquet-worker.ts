// The thread on which parquet-rows.ts has row groups decoded.
import { parentPort, workerData } from 'node:worker_threads';
import { parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { GroupTask, TableData } from './parquet-rows.ts';

const { metadata, columns, fileBytes } = workerData as TableData;

/** Geometries stay bytes until their row is reached, so that a fault in one has a place. */
const parsers = {
  geometryFromBytes: (bytes: Uint8Array) => bytes,
  geographyFromBytes: (bytes: Uint8Array) => bytes,
  dateFromDays: (days: number) => new Date(days * 86_400_000).toJSON()?.split('T')[0],
};

// An error ends the thread, and is passed to its owner.
parentPort?.on('message', async ({ offset, bytes, ...range }: GroupTask) => {
  const slice = (start: number, end = fileBytes) => bytes.slice(start - offset, end - offset).buffer;
  const file = { byteLength: fileBytes, slice };
  const rows = await parquetReadObjects({ file, metadata, columns, ...range, compressors, parsers, utf8: false });
  parentPort?.postMessage(rows);
});
