import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { chunksIn } from '../../../core/input/files/origin.ts';
import type { ZipEntry } from '../../../core/input/files/platform.ts';
import type { ByteSource } from '../../../core/source/formats/raw-layer.ts';

export async function zipEntries(bytes: ByteSource): Promise<ZipEntry[]> {
  const zip = await yauzl.fromRandomAccessReaderPromise(new BytesReader(bytes), bytes.size, { autoClose: false });
  const entries: ZipEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    entries.push({
      path: entry.fileName,
      pathBytes: entry.fileNameRaw,
      size: entry.uncompressedSize,
      isEncrypted: entry.isEncrypted(),
      hasUsualMethod: entry.canDecodeFileData(),
      chunks: () => unzip(zip, entry),
    });
  }
  return entries;
}

async function* unzip(zip: ZipFile, entry: Entry): AsyncGenerator<Uint8Array> {
  let checksum = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
}

class BytesReader extends yauzl.RandomAccessReader {
  private readonly bytes: ByteSource;

  constructor(bytes: ByteSource) {
    super();
    this.bytes = bytes;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksIn(this.bytes, start, end), { objectMode: false });
  }
}
