import { PbfWriter } from 'pbf';
import { FloatList } from '../geometry/lists.ts';
import { gzip } from './gzip.ts';

/** Some readers hold a run's length in a signed 32-bit integer. */
const MAX_RUN = 2 ** 31 - 1;
const MIN_LEAF_ENTRIES = 4096;
/** More entries than this are not worth trying to fit in the root. */
const MAX_ROOT_ENTRIES = 16_384;

/** Entries of a PMTiles directory, in order of tile id. An entry with a run length of 0 points to a leaf. */
export class Directory {
  private readonly tileIds = new FloatList();
  private readonly runLengths = new FloatList();
  private readonly offsets = new FloatList();
  private readonly byteLengths = new FloatList();

  get size(): number {
    return this.tileIds.length;
  }

  /** Adds `count` tiles with the same bytes, lengthening the last entry if they continue it. */
  addRun(tileId: number, count: number, offset: number, byteLength: number): void {
    const last = this.size - 1;
    const lastRun = this.runLengths.data[last];
    const continues = this.offsets.data[last] === offset && this.tileIds.data[last] + lastRun === tileId;
    let added = continues ? Math.min(count, MAX_RUN - lastRun) : 0;
    if (continues) this.runLengths.data[last] += added;
    for (; added < count; added += MAX_RUN) {
      this.push(tileId + added, Math.min(MAX_RUN, count - added), offset, byteLength);
    }
  }

  /** Encodes the entries as a root of at most `maxRootBytes`, with one level of leaves if they need it. */
  async encode(maxRootBytes: number, pause: () => Promise<void>): Promise<{ root: Uint8Array; leaves: Uint8Array[] }> {
    if (this.size <= MAX_ROOT_ENTRIES) {
      const root = this.encodeRange(0, this.size);
      if (root.length <= maxRootBytes) return { root, leaves: [] };
    }
    for (let leafEntries = MIN_LEAF_ENTRIES; ; leafEntries *= 2) {
      const pointers = new Directory();
      const leaves: Uint8Array[] = [];
      for (let start = 0, offset = 0; start < this.size; start += leafEntries) {
        const leaf = this.encodeRange(start, Math.min(this.size, start + leafEntries));
        pointers.push(this.tileIds.data[start], 0, offset, leaf.length);
        leaves.push(leaf);
        offset += leaf.length;
        await pause();
      }
      const root = pointers.encodeRange(0, pointers.size);
      if (root.length <= maxRootBytes) return { root, leaves };
    }
  }

  private push(tileId: number, runLength: number, offset: number, byteLength: number): void {
    this.tileIds.push(tileId);
    this.runLengths.push(runLength);
    this.offsets.push(offset);
    this.byteLengths.push(byteLength);
  }

  /** Column by column, as varints, gzipped. */
  private encodeRange(start: number, end: number): Uint8Array {
    const [tileIds, runLengths] = [this.tileIds.data, this.runLengths.data];
    const [offsets, byteLengths] = [this.offsets.data, this.byteLengths.data];
    const writer = new PbfWriter();
    writer.writeVarint(end - start);
    for (let i = start; i < end; i++) writer.writeVarint(tileIds[i] - (i > start ? tileIds[i - 1] : 0));
    for (let i = start; i < end; i++) writer.writeVarint(runLengths[i]);
    for (let i = start; i < end; i++) writer.writeVarint(byteLengths[i]);
    for (let i = start; i < end; i++) {
      const followsPrevious = i > start && offsets[i] === offsets[i - 1] + byteLengths[i - 1];
      writer.writeVarint(followsPrevious ? 0 : offsets[i] + 1);
    }
    return gzip(writer.finish());
  }
}
