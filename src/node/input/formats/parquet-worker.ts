// The thread on which parquet-rows.ts has row groups decoded.

import { parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { dateTimeOf } from '../../../core/source/formats/exact-values.ts';
import { offerTasks } from '../../system/thread.ts';
import type { DecodedGroup, TableData, TableTasks } from './parquet-rows.ts';

/** Geometries stay bytes until their row is reached, so that a fault in one has a place. */
const parsers = {
  geometryFromBytes: (bytes: Uint8Array) => bytes,
  geographyFromBytes: (bytes: Uint8Array) => bytes,
  dateFromDays: (days: number) => new Date(days * 86_400_000).toJSON()?.split('T')[0],
  // For the old type INT96, which is taken to be in UTC.
  timestampFromNanoseconds: (nanoseconds: bigint) => dateTimeOf(nanoseconds)?.concat('Z'),
};

offerTasks(
  ({ metadata, columns: { placing, kept }, fileBytes }: TableData): TableTasks => ({
    async decode({ offset, bytes, ...range }) {
      const slice = (start: number, end = fileBytes) => bytes.slice(start - offset, end - offset).buffer;
      const file = { byteLength: fileBytes, slice };
      const read = (columns: string[]) =>
        parquetReadObjects({ file, metadata, columns, ...range, compressors, parsers, utf8: false });
      try {
        return { rows: await read([...placing, ...kept]), failures: [] };
      } catch {
        const failures: DecodedGroup['failures'] = [];
        for (const column of kept) await read([column]).catch((error) => failures.push([column, causeOf(error)]));
        const sound = kept.filter((column) => !failures.some(([failed]) => failed === column));
        return { rows: await read([...placing, ...sound]), failures };
      }
    },
  }),
);

function causeOf({ message }: Error): string {
  return String(message)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, 80);
}
