import { rmSync } from 'node:fs';
import { gzip } from '../gzip.ts';
import { toPmtilesJson } from '../pmtiles-json.ts';
import { type Described, type Metadata, metadataOf } from '../tilejson.ts';
import { ContentIndex } from './content-index.ts';
import { GrowingFile } from './growing-file.ts';
import { Directory } from './pmtiles-directory.ts';
import { encodeHeader, HEADER_BYTES, type Section } from './pmtiles-header.ts';
import type { StoredRun, TileWriter, WriterOptions } from './tile-writer.ts';

/** A reader's first request takes this much, and must find the header and the root directory in it. */
const TILES_OFFSET = 16_384;

/**
 * Writes a PMTiles 3 archive in one pass, in memory that does not grow with it. Room is left at the start for what is
 * known last, so tiles go straight to their final place. Leaf directories wait in a file beside the archive.
 *
 *     header, root directory, padding │ tiles │ metadata │ leaf directories
 */
export class PmtilesWriter implements TileWriter {
  private readonly file: GrowingFile;
  private readonly leavesPath: string;
  private readonly options: WriterOptions;
  private readonly directory = new Directory((leaf) => this.storeLeaf(leaf));
  private readonly contents = new ContentIndex();
  private leaves: GrowingFile | undefined;
  private tileCount = 0;
  private zoom = -1;

  constructor(path: string, options: WriterOptions) {
    this.file = new GrowingFile(path, TILES_OFFSET);
    this.leavesPath = `${path}.leaves`;
    this.options = options;
  }

  add({ zoom, tileId, count, bytes }: StoredRun): void {
    const newOffset = this.file.length - TILES_OFFSET;
    const offset = this.contents.offsetOf(bytes, newOffset);
    if (offset === newOffset) this.file.append(bytes);
    // go-pmtiles takes the zoom at which the last entry starts for the last zoom.
    if (zoom !== this.zoom) this.directory.endRun();
    this.zoom = zoom;
    this.directory.addRun(tileId, count, offset, bytes.length);
    this.tileCount += count;
  }

  async finish(info: Described, given?: Partial<Metadata>): Promise<number> {
    const metadata = { ...metadataOf(info, this.options), ...given };
    const root = this.directory.finish(TILES_OFFSET - HEADER_BYTES);
    const header = encodeHeader(
      {
        root: [HEADER_BYTES, root.length],
        tiles: [TILES_OFFSET, this.file.length - TILES_OFFSET],
        metadata: await this.appendSection([gzip(Buffer.from(toPmtilesJson(metadata)))]),
        leaves: await this.appendSection(this.leaves?.parts() ?? []),
        tileCount: this.tileCount,
        entryCount: this.directory.size,
        contentCount: this.contents.size,
        tilesAreGzipped: this.options.gzip,
      },
      metadata,
    );
    this.file.writeAt(0, Buffer.concat([header, root]));
    this.file.sync();
    return this.file.length;
  }

  close(): void {
    this.file.close();
    if (!this.leaves) return;
    this.leaves.close();
    rmSync(this.leavesPath, { force: true });
  }

  private storeLeaf(leaf: Uint8Array): number {
    this.leaves ??= new GrowingFile(this.leavesPath);
    this.leaves.append(leaf);
    return this.leaves.length - leaf.length;
  }

  private async appendSection(parts: Iterable<Uint8Array>): Promise<Section> {
    const offset = this.file.length;
    for (const part of parts) {
      this.file.append(part);
      await this.options.pause();
    }
    return [offset, this.file.length - offset];
  }
}
