import type { LayerFeature, TileLayer } from '../layers/tile-layer.ts';

/** Neighbouring tiles come close together on the Hilbert curve, so only the last features need be remembered. */
const GENERATION_FEATURES = 2 ** 17;

/** Tells whether a feature that reaches a tile's edge was met in another tile of the zoom, by its id and properties. */
export class Sightings {
  private young = new Set<number>();
  private old = new Set<number>();

  /** Gives the test for one layer of one tile. Features that are alike within it are told apart by their order. */
  testFor({ keys, values }: TileLayer): (feature: LayerFeature) => boolean {
    const counts = new Map<number, number>();
    return ({ id, tags }) => {
      let hash = id === undefined ? 0 : Number(typeof id === 'bigint' ? BigInt.asUintN(50, id ^ (id >> 50n)) : id);
      for (let t = 0; t < tags.length; t += 2) {
        hash += hashOf(values[tags[t + 1]], seedOf(keys[tags[t]]));
      }
      const earlier = counts.get(hash) ?? 0;
      counts.set(hash, earlier + 1);
      return this.isNew(hash + earlier * 2 ** 42);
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

function seedOf(key: string): number {
  let seed = 0;
  for (let i = 0; i < key.length; i++) seed = Math.imul(seed ^ key.charCodeAt(i), 0x01000193);
  return seed;
}

/** 44 bits, from two multiplicative hashes, so that hundreds can be added exactly. */
function hashOf(bytes: Uint8Array, seed: number): number {
  let low = seed ^ 0x811c9dc5;
  let high = seed | 1;
  for (let i = 0; i < bytes.length; i++) {
    low = Math.imul(low ^ bytes[i], 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ bytes[i], 0x85ebca6b);
  }
  return (high >>> 20) * 2 ** 32 + (low >>> 0);
}
