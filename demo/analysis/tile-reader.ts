import { LRUCache } from 'lru-cache';
import type { DrawnTile } from '../../src/core/tools/verify/drawn/drawn-tile.ts';
import type { Closeup, Figures, Position, TileAddress } from '../model.ts';
import { tileAt, toLattice } from '../projection.ts';
import { closeupOf } from './closeup.ts';
import { decode, type Gauge } from './gauge.ts';
import type { Truth } from './truth.ts';

export type FetchTile = (address: TileAddress) => Promise<Uint8Array>;

/** Answers questions about one side's tiles, which it gets from the same place as that side's map. */
export class TileReader {
  private readonly truth: Truth;
  private readonly gauge: Gauge;
  private readonly fetchTile: FetchTile;
  private readonly limitPixels: number;
  private readonly measured = new LRUCache<string, Figures>({ max: 2000 });
  private readonly magnified = new LRUCache<string, DrawnTile>({ max: 4 });

  constructor(truth: Truth, gauge: Gauge, fetchTile: FetchTile, limitPixels: number) {
    this.limitPixels = limitPixels;
    this.truth = truth;
    this.gauge = gauge;
    this.fetchTile = fetchTile;
  }

  async measure(addresses: TileAddress[]): Promise<Figures> {
    const tiles: Figures[] = [];
    for (const address of addresses) tiles.push(await this.measureTile(address));
    const sum = (name: 'vertices' | 'gzippedBytes' | 'tornEdges') => tiles.reduce((sum, tile) => sum + tile[name], 0);
    return {
      vertices: sum('vertices'),
      gzippedBytes: sum('gzippedBytes'),
      errorPixels: Math.max(0, ...tiles.map(({ errorPixels }) => errorPixels)),
      isErrorCapped: tiles.some(({ isErrorCapped }) => isErrorCapped),
      tornEdges: sum('tornEdges'),
      cracks: tiles.flatMap(({ cracks }) => cracks).sort((a, b) => b.squarePixels - a.squarePixels),
    };
  }

  async magnify(position: Position, zoom: number): Promise<Closeup> {
    const address = tileAt(position, zoom);
    const tile =
      this.magnified.get(nameOf(address)) ?? decode(this.truth, { ...address, bytes: await this.fetchTile(address) });
    this.magnified.set(nameOf(address), tile);
    return closeupOf(this.truth, tile, zoom, toLattice(position));
  }

  private async measureTile(address: TileAddress): Promise<Figures> {
    const known = this.measured.get(nameOf(address));
    if (known) return known;
    const bytes = await this.fetchTile(address);
    const figures = {
      ...this.gauge.measure({ ...address, bytes }, this.limitPixels),
      gzippedBytes: await gzippedLength(bytes),
    };
    this.measured.set(nameOf(address), figures);
    return figures;
  }
}

const nameOf = ({ zoom, x, y }: TileAddress): string => `${zoom}/${x}/${y}`;

/** An empty tile is not stored or sent, so it counts for nothing. */
async function gzippedLength(bytes: Uint8Array): Promise<number> {
  if (bytes.length === 0) return 0;
  const gzipped = new Blob([bytes as BlobPart]).stream().pipeThrough(new CompressionStream('gzip'));
  return (await new Response(gzipped).arrayBuffer()).byteLength;
}
