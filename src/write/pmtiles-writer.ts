import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import type { TilesetInfo } from '../tileset-info.ts';
import { ContentIndex } from './content-index.ts';
import { gzip } from './gzip.ts';
import { Directory } from './pmtiles-directory.ts';
import { encodeHeader, HEADER_BYTES, type Section } from './pmtiles-header.ts';
import type { StoredRun, TileWriter, WriterOptions } from './tile-writer.ts';
import { metadataOf } from './tilejson.ts';

/** A reader's first request takes this much, and must find the header and the root directory in it. */
const TILES_OFFSET = 16_384;
const BATCH_BYTES = 1 << 20;

/**
 * Writes a PMTiles 3 archive in one pass. Room is left at the start for what is known last, so tiles go straight to
 * their final place, and memory holds only some 70 bytes for each.
 *
 *     header, root directory, padding │ tiles │ metadata │ leaf directories
 */
export class PmtilesWriter implements TileWriter {
  private readonly file: number;
  private readonly options: WriterOptions;
  private readonly directory = new Directory();
  private readonly contents = new ContentIndex();
  private readonly batch = new Uint8Array(BATCH_BYTES);
  private batchLength = 0;
  /** The file's length, counting what waits in the batch. */
  private length = TILES_OFFSET;
  private tileCount = 0;

  constructor(path: string, options: WriterOptions) {
    this.file = openSync(path, 'wx');
    this.options = options;
  }

  add({ tileId, count, bytes }: StoredRun): void {
    const newOffset = this.length - TILES_OFFSET;
    const offset = this.contents.offsetOf(bytes, newOffset);
    if (offset === newOffset) this.append(bytes);
    this.directory.addRun(tileId, count, offset, bytes.length);
    this.tileCount += count;
  }

  async finish(info: TilesetInfo): Promise<number> {
    const metadata = metadataOf(info, this.options);
    const { root, leaves } = await this.directory.encode(TILES_OFFSET - HEADER_BYTES, this.options.pause);
    const tiles: Section = [TILES_OFFSET, this.length - TILES_OFFSET];
    const header = encodeHeader(
      {
        root: [HEADER_BYTES, root.length],
        tiles,
        metadata: this.appendSection([gzip(Buffer.from(JSON.stringify(metadata)))]),
        leaves: this.appendSection(leaves),
        tileCount: this.tileCount,
        entryCount: this.directory.size,
        contentCount: this.contents.size,
        tilesAreGzipped: this.options.gzip,
      },
      metadata,
    );
    this.flush();
    this.writeAt(0, Buffer.concat([header, root]));
    // Some file systems report a full disk only now.
    fsyncSync(this.file);
    return this.length;
  }

  close(): void {
    closeSync(this.file);
  }

  private appendSection(parts: Uint8Array[]): Section {
    const offset = this.length;
    for (const part of parts) this.append(part);
    return [offset, this.length - offset];
  }

  private append(bytes: Uint8Array): void {
    if (this.batchLength + bytes.length > BATCH_BYTES) this.flush();
    if (bytes.length > BATCH_BYTES) this.writeAt(this.length, bytes);
    else {
      this.batch.set(bytes, this.batchLength);
      this.batchLength += bytes.length;
    }
    this.length += bytes.length;
  }

  private flush(): void {
    this.writeAt(this.length - this.batchLength, this.batch.subarray(0, this.batchLength));
    this.batchLength = 0;
  }

  /** One call may write only a part, as it does just before the disk is full. */
  private writeAt(offset: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.file, bytes, done, bytes.length - done, offset + done);
    }
  }
}
