import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { DovetileError } from '../../../core/base/errors.ts';
import { refuseUnreadable } from '../../../core/input/files/damage.ts';
import { refuseLongObject } from '../../../core/input/files/long-features.ts';
import { CHUNK_BYTES, findSibling, type Origin } from '../../../core/input/files/origin.ts';
import { MAX_FEATURE_BYTES } from '../../../core/source/geojson/limits.ts';
import { DiskBytes } from './disk-bytes.ts';
import { nameOfPath, ownPathOf, STANDARD_INPUT } from './input.ts';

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
    path: ownPathOf(path),
    disk: stats?.isFile() ? diskFileAt(path, stats.size) : undefined,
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

function diskFileAt(path: string, size: number): Origin['disk'] {
  return {
    path,
    open: (name) => DiskBytes.open(path, name),
    lentJson() {
      if (size > MAX_FEATURE_BYTES) refuseLongObject(lentChunks(path), path);
      return lentChunks(path);
    },
  };
}

/** The content of a file on disk, in chunks that each overwrite the one before. Fresh memory costs more than reading. */
function* lentChunks(path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, length);
    }
  } catch (error) {
    refuseUnreadable(error, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
