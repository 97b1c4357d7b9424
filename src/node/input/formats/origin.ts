import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { DovetileError } from '../../../core/base/errors.ts';
import { causeOf, isSystemError } from '../../system/system-error.ts';
import { nameOfPath, STANDARD_INPUT } from './input.ts';

/** Large enough to cost few calls, and small enough to parse between two turns of the event loop. */
export const CHUNK_BYTES = 1 << 19;

/** Where an input's bytes come from: a file, a pipe, or an entry of a zip. */
export interface Origin {
  /** What messages call it. */
  name: string;
  /** Its path on disk or in its zip, which gives it an ending and its layer a name. */
  path: string;
  /** Whether it is a file on disk, which can be read anywhere and again. */
  isFile: boolean;
  /** The size of a file on disk, and 0 for the others. */
  size: number;
  chunks(): AsyncIterable<Uint8Array>;
  /** The file beside it that has another ending, in any case. */
  sibling(ending: string): Promise<Origin | undefined>;
}

/** Throws if there is no such file. */
export async function originAt(path: string, signal?: AbortSignal): Promise<Origin> {
  const isStandardInput = path === STANDARD_INPUT;
  if (/^[a-z][a-z\d+]+:\/\//i.test(path)) {
    throw new DovetileError(
      'INPUT_UNREADABLE',
      `${path} is a URL; download it first, or pipe it in and give "-" as the input`,
    );
  }
  const stats = isStandardInput ? undefined : await stat(path).catch((error) => refuseUnreadable(error, path));
  if (stats?.isDirectory()) throw new DovetileError('INPUT_UNREADABLE', `${path} is a folder; name the files in it`);
  const name = nameOfPath(path);
  return {
    name,
    path,
    isFile: stats?.isFile() ?? false,
    size: stats?.size ?? 0,
    async *chunks() {
      const stream = isStandardInput ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
      try {
        // A pipe may keep silent for long, and must not hold up a build that is stopped.
        yield* signal ? addAbortSignal(signal, stream) : stream;
      } catch (error) {
        refuseUnreadable(error, name);
      }
    },
    async sibling(ending) {
      const names = stats?.isFile() ? await readdir(dirname(path)) : [];
      const found = findSibling(names, basename(path), ending);
      return found ? originAt(join(dirname(path), found), signal) : undefined;
    },
  };
}

/** The content of a file on disk, in chunks that each overwrite the one before. Fresh memory costs more than reading. */
export function* lentChunks({ path, name }: Origin): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, length);
    }
  } catch (error) {
    refuseUnreadable(error, name);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A file's last ending in lower case, apart from `.gz`. */
export function endingOf(path: string): string {
  return /\.([a-z\d]+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** Of `paths`, the one that differs from `path` in its ending, and failing that in its case too. */
export function findSibling(paths: string[], path: string, ending: string): string | undefined {
  const stemOf = (whole: string): string => whole.replace(/\.gz$/i, '').replace(/\.[a-z\d]+$/i, '');
  const others = paths.filter((other) => endingOf(other) === ending);
  return (
    others.find((other) => stemOf(other) === stemOf(path)) ??
    others.find((other) => stemOf(other).toLowerCase() === stemOf(path).toLowerCase())
  );
}

export function refuseUnreadable(error: unknown, name: string): never {
  if (!isSystemError(error)) throw error;
  const remedy = error.code === 'EACCES' ? 'check its permissions' : 'check the path';
  throw new DovetileError('INPUT_UNREADABLE', `cannot read ${name}: ${causeOf(error)}; ${remedy}`, { cause: error });
}
