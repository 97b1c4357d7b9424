import type { LayerFeature, TileLayer } from '../layers/tile-layer.ts';

/** Neighbouring tiles come close together on the Hilbert curve, so only the last features need be remembered. */
const GENERATION_FEATURES = 2 ** 17;

const utf8 = new TextEncoder();

/** Tells whether a feature that reaches a tile's edge was met in another tile of the zoom, by its id and properties. */
export class Sightings {
  private young = new Set<number>();
  private old = new Set<number>();

  /** Gives the test for one layer of one tile. Features that are alike within it are told apart by their order. */
  testFor({ keys, values }: TileLayer): (feature: LayerFeature) => boolean {
    const keyHashes: number[] = [];
    const counts = new Map<number, number>();
    return ({ id, tags }) => {
      let hash = id === undefined ? 0 : hashOf(utf8.encode(`${id}`), 0);
      for (let t = 0; t < tags.length; t += 2) {
        keyHashes[tags[t]] ??= hashOf(utf8.encode(keys[tags[t]]), 0);
        hash = (hash + hashOf(values[tags[t + 1]], keyHashes[tags[t]])) % 2 ** 50;
      }
      const earlier = counts.get(hash) ?? 0;
      counts.set(hash, earlier + 1);
      return this.isNew(hash + earlier * 2 ** 25);
    };
  }

  private isNew(hash: number): boolean {
    if (this.young.has(hash)) return false;
    const isNew = !this.old.has(hash);
    if (this.young.size === GENERATION_FEATURES) [this.old, this.young] = [this.young, new Set()];
    this.young.add(hash);
    return isNew;
  }
}

/** 50 bits, from two multiplicative hashes. */
function hashOf(bytes: Uint8Array, seed: number): number {
  let [low, high] = [seed ^ 0x811c9dc5, seed | 1];
  for (let i = 0; i < bytes.length; i++) {
    low = Math.imul(low ^ bytes[i], 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ bytes[i], 0x85ebca6b);
  }
  return (high >>> 14) * 2 ** 32 + (low >>> 0);
}
