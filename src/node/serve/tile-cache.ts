import { LRUCache } from 'lru-cache';
import type { Body } from './body.ts';

/** What an entry takes besides its tile: the key, the digest, and the objects that hold them. */
const ENTRY_BYTES = 500;

/** The tiles used last, up to a size in bytes. Simultaneous requests for a missing tile share one computation. */
export class TileCache {
  private readonly kept: LRUCache<string, { body?: Body }>;
  private readonly underWay = new Map<string, Promise<Body | undefined>>();

  constructor(maxBytes: number) {
    this.kept = new LRUCache({
      maxSize: Math.max(1, maxBytes),
      sizeCalculation: ({ body }) => ENTRY_BYTES + (body?.bytes.length ?? 0),
    });
  }

  /** An empty tile is remembered too, as undefined. A failure is not. */
  async get(key: string, make: () => Promise<Body | undefined>): Promise<Body | undefined> {
    const entry = this.kept.get(key);
    if (entry) return entry.body;
    const underWay = this.underWay.get(key);
    if (underWay) return underWay;

    const making = make();
    this.underWay.set(key, making);
    try {
      const body = await making;
      this.kept.set(key, { body });
      return body;
    } finally {
      this.underWay.delete(key);
    }
  }
}
