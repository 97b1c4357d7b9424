import type { FileMetaData, RowGroup } from 'hyparquet';
import { BadValue } from '../../../core/source/formats/exact-values.ts';
import { type ByteSource, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { maxUnpackedBytes, UNPACKED_LIMIT } from '../../../core/source/geojson/limits.ts';
import { compiled } from '../../system/thread.ts';
import { WorkerPool } from '../../system/worker-pool.ts';

// What the decoding of a row group may take: a start, and so much for each megabyte. Sound data takes a small part.
const MILLISECONDS = { start: 4000, perMegabyte: 1000 };
const HEAP_MEGABYTES = { start: 200, perMegabyte: 100 };

const WORKER = compiled('node/input/formats/parquet-worker.js');

export type Row = Record<string, unknown>;

/** The columns to read: those that place the features, and the others. */
export interface Columns {
  placing: string[];
  kept: string[];
}

export interface TableData {
  metadata: FileMetaData;
  columns: Columns;
  fileBytes: number;
}

export interface TableTasks {
  decode(group: GroupTask): Promise<DecodedGroup>;
}

export interface DecodedGroup {
  rows: Row[];
  /** The kept columns that could not be decoded, each with the cause. */
  failures: [column: string, cause: string][];
}

interface GroupTask {
  /** Where in the file the group's bytes start. */
  offset: number;
  bytes: Uint8Array;
  rowStart: number;
  rowEnd: number;
}

/**
 * The rows of a Parquet file, decoded a row group at a time. The library trusts the counts within a page, and a
 * damaged one sends it into a loop that fills the memory. So it runs on a thread whose time and heap are bounded.
 */
export async function* parquetRows(file: ByteSource, metadata: FileMetaData, columns: Columns): AsyncGenerator<Row> {
  const names = new Set<unknown>([...columns.placing, ...columns.kept]);
  const groups = metadata.row_groups
    .filter(({ num_rows }) => num_rows > 0)
    .map((group) => ({
      ...group,
      columns: group.columns.filter(({ meta_data }) => names.has(meta_data?.path_in_schema[0])),
    }));
  const megabytes = groups.map((group) => unpackedBytes(group) / 1e6);
  if (1e6 * megabytes.reduce((a, b) => a + b, 0) > maxUnpackedBytes(file.size)) {
    throw new Refusal(`it unpacks to more than ${UNPACKED_LIMIT}; if it is sound, split it`);
  }
  const largest = megabytes.reduce((a, b) => Math.max(a, b), 0);
  const decoder = new WorkerPool<TableTasks>({
    script: WORKER,
    threads: 1,
    setup: { metadata, columns, fileBytes: file.size } satisfies TableData,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES.start + HEAP_MEGABYTES.perMegabyte * largest },
  });
  try {
    let rowEnd = 0;
    for (const [n, group] of groups.entries()) {
      const rowStart = rowEnd;
      rowEnd += Number(group.num_rows);
      const decoding = decoder.run('decode', { ...bytesOf(group, file), rowStart, rowEnd });
      const { rows, failures } = await answerWithin(
        MILLISECONDS.start + MILLISECONDS.perMegabyte * megabytes[n],
        decoding,
      );
      if (rows.length !== rowEnd - rowStart) throw new Error('a row group lacks rows');
      for (const [column, cause] of failures) {
        const bad = new BadValue(`cannot be decoded (${cause}); export the column again, or drop it with -x`);
        for (const row of rows) row[column] = bad;
      }
      yield* rows;
    }
    if (rowEnd !== Number(metadata.num_rows)) throw new Error('the row groups do not add up');
  } finally {
    await decoder.close();
  }
}

function unpackedBytes({ columns, num_rows }: RowGroup): number {
  return columns.reduce((total, { meta_data }) => {
    const [bytes, values] = [Number(meta_data?.total_uncompressed_size), Number(meta_data?.num_values)];
    if (!(bytes >= 0 && values >= num_rows)) throw new Error('a column is shorter than its rows');
    // A run of equal values takes no room in the file, but does in memory.
    return total + Math.max(bytes, 8 * values);
  }, 0);
}

function bytesOf({ columns }: RowGroup, file: ByteSource): { offset: number; bytes: Uint8Array } {
  const starts = columns.map(({ meta_data }) =>
    Number(meta_data?.dictionary_page_offset || meta_data?.data_page_offset),
  );
  const ends = columns.map(({ meta_data }, i) => starts[i] + Number(meta_data?.total_compressed_size));
  const offset = Math.min(...starts);
  return { offset, bytes: file.read(offset, Math.max(...ends) - offset) };
}

/** The limit must pass on the clock and on the processor both, so that a busy or sleeping machine is no damage. */
function answerWithin<T>(milliseconds: number, decoding: Promise<T>): Promise<T> {
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  const runaway = new Error('a page has no end');
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      if (Math.min(performance.now() - clock, process.cpuUsage(processor).user / 1000) > milliseconds) reject(runaway);
    }, 100);
    decoding
      .then(resolve, (error) => reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? runaway : error))
      .finally(() => clearInterval(timer));
  });
}
