import { type FileEntry, Uint8ArrayReader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import type { ZipEntry } from '../../src/core/input/files/platform.ts';
import type { ByteSource } from '../../src/core/source/formats/raw-layer.ts';
import { chunksOf } from './chunks.ts';

const [STORED, DEFLATED] = [0, 8];

export async function zipEntries(bytes: ByteSource): Promise<ZipEntry[]> {
  const zip = new ZipReader(new Uint8ArrayReader(bytes.read(0, bytes.size)), {
    useWebWorkers: false,
    checkCrc32: true,
  });
  const files = (await zip.getEntries()).filter((entry) => !entry.directory);
  return files.map((entry) => ({
    path: entry.filename,
    pathBytes: entry.rawFilename,
    size: entry.uncompressedSize,
    isEncrypted: entry.encrypted,
    hasUsualMethod: [STORED, DEFLATED].includes(entry.compressionMethod),
    chunks: () => unzip(entry),
  }));
}

async function* unzip(entry: FileEntry): AsyncGenerator<Uint8Array> {
  let fail: (error: unknown) => void;
  const { readable, writable } = new TransformStream({
    start(controller) {
      fail = (error) => controller.error(error);
    },
  });
  // The library may fail before it has touched the stream, or after it has closed it.
  const written = entry.getData(writable);
  written.catch((error) => fail(error));
  yield* chunksOf(readable, (cause) => cause);
  await written;
}
