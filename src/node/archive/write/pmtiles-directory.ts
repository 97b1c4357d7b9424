import { PbfWriter } from 'pbf';
import { FloatList } from '../../../core/base/lists.ts';
import { gzip } from '../gzip.ts';

/** Some readers hold a run's length in a signed 32-bit integer. */
const MAX_RUN = 2 ** 31 - 1;
const LEAF_ENTRIES = 4096;
/** More entries than this are not worth trying to fit in the root. */
const MAX_ROOT_ENTRIES = 4 * LEAF_ENTRIES;

/** Stores an encoded leaf, and returns its offset among the leaves. */
type LeafStore = (leaf: Uint8Array) => number;

/**
 * A PMTiles directory, whose entries come in order of tile id. It hands over leaves as they fill, and keeps only
 * pointers to them in the directory above it. One level of leaves serves some 15 million entries, and two serve 4096
 * times as many. Readers follow three.
 */
export class Directory {
  /** How many entries it has been given. */
  size = 0;
  private readonly storeLeaf: LeafStore;
  private readonly tileIds = new FloatList();
  /** 0 for an entry that points to a leaf. */
  private readonly runLengths = new FloatList();
  private readonly offsets = new FloatList();
  private readonly byteLengths = new FloatList();
  private above: Directory | undefined;
  private isRunOpen = false;

  constructor(storeLeaf: LeafStore) {
    this.storeLeaf = storeLeaf;
  }

  /** Adds `count` tiles with the same bytes, lengthening the last entry if they continue it. */
  addRun(tileId: number, count: number, offset: number, byteLength: number): void {
    const last = this.tileIds.length - 1;
    const lastRun = this.runLengths.data[last];
    const continues =
      this.isRunOpen && this.offsets.data[last] === offset && this.tileIds.data[last] + lastRun === tileId;
    let added = continues ? Math.min(count, MAX_RUN - lastRun) : 0;
    if (continues) this.runLengths.data[last] += added;
    for (; added < count; added += MAX_RUN) {
      this.push(tileId + added, Math.min(MAX_RUN, count - added), offset, byteLength);
    }
    this.isRunOpen = true;
  }

  /** Has the next tiles start an entry of their own. */
  endRun(): void {
    this.isRunOpen = false;
  }

  /** Hands over the last leaves, and returns a root of at most `maxRootBytes`. */
  finish(maxRootBytes: number): Uint8Array {
    const root = this.above ? undefined : this.encodeRange(0, this.tileIds.length);
    return root && root.length <= maxRootBytes ? root : this.moveToLeaves().finish(maxRootBytes);
  }

  private push(tileId: number, runLength: number, offset: number, byteLength: number): void {
    if (this.tileIds.length === MAX_ROOT_ENTRIES) this.moveToLeaves();
    this.tileIds.push(tileId);
    this.runLengths.push(runLength);
    this.offsets.push(offset);
    this.byteLengths.push(byteLength);
    this.size++;
  }

  /** Returns the directory that points to them. */
  private moveToLeaves(): Directory {
    this.above ??= new Directory(this.storeLeaf);
    const held = this.tileIds.length;
    for (let start = 0; start < held; start += LEAF_ENTRIES) {
      const leaf = this.encodeRange(start, Math.min(held, start + LEAF_ENTRIES));
      this.above.push(this.tileIds.data[start], 0, this.storeLeaf(leaf), leaf.length);
    }
    for (const column of [this.tileIds, this.runLengths, this.offsets, this.byteLengths]) column.length = 0;
    return this.above;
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
