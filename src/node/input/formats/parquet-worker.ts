// The thread on which parquet-rows.ts has row groups decoded.

import { parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { offerTasks } from '../../system/thread.ts';
import type { TableData, TableTasks } from './parquet-rows.ts';

/** Geometries stay bytes until their row is reached, so that a fault in one has a place. */
const parsers = {
  geometryFromBytes: (bytes: Uint8Array) => bytes,
  geographyFromBytes: (bytes: Uint8Array) => bytes,
  dateFromDays: (days: number) => new Date(days * 86_400_000).toJSON()?.split('T')[0],
};

offerTasks(
  ({ metadata, columns, fileBytes }: TableData): TableTasks => ({
    decode({ offset, bytes, ...range }) {
      const slice = (start: number, end = fileBytes) => bytes.slice(start - offset, end - offset).buffer;
      const file = { byteLength: fileBytes, slice };
      return parquetReadObjects({ file, metadata, columns, ...range, compressors, parsers, utf8: false });
    },
  }),
);
