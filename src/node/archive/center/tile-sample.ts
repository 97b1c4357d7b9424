import { VectorTile, type VectorTileFeature } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { tileIdToZxy } from 'pmtiles';
import { WORLD } from '../../../core/source/mercator.ts';
import type { TileRun } from '../../../core/tile/tile-run.ts';
import { addMarks, type Place, type Sample, spacedIndexes } from './view.ts';

const MOST_TILES = 32;
const FEATURES_PER_LAYER = 256;

/** Keeps evenly spaced tiles of one zoom, the same ones however they are split into runs. */
export class TileSample {
  readonly zoom: number;
  private kept: { tileId: number; bytes: Uint8Array }[] = [];
  private stride = 1;
  private tilesSeen = 0;

  constructor(zoom: number) {
    this.zoom = zoom;
  }

  add({ tileId, count, bytes }: TileRun): void {
    for (
      let next = this.kept.length * this.stride;
      next < this.tilesSeen + count;
      next = this.kept.length * this.stride
    ) {
      // A copy, since the bytes may be a view that keeps a whole batch alive.
      this.kept.push({ tileId: tileId + next - this.tilesSeen, bytes: new Uint8Array(bytes) });
      if (this.kept.length <= MOST_TILES) continue;
      this.kept = this.kept.filter((_, n) => n % 2 === 0);
      this.stride *= 2;
    }
    this.tilesSeen += count;
  }

  decode(toMvt: (stored: Uint8Array) => Uint8Array): Sample {
    const sample: Sample = { marks: [], spans: [] };
    for (const { tileId, bytes } of this.kept) {
      for (const layer of Object.values(new VectorTile(new PbfReader(toMvt(bytes))).layers)) {
        const taken = spacedIndexes(layer.length, FEATURES_PER_LAYER);
        for (const index of taken) addFeature(sample, layer.feature(index), tileId, layer.length / taken.length);
      }
    }
    return sample;
  }
}

function addFeature(sample: Sample, feature: VectorTileFeature, tileId: number, weight: number): void {
  const [zoom, column, row] = tileIdToZxy(tileId);
  const { extent } = feature;
  const toLattice = (tile: number, steps: number): number => ((tile + steps / extent) * WORLD) / 2 ** zoom;
  const isInside = ({ x, y }: Place): boolean => Math.min(x, y) >= 0 && Math.max(x, y) <= extent;
  const paths = feature.loadGeometry();
  for (const path of paths) {
    let [west, east] = [Infinity, -Infinity];
    for (const { x } of path) [west, east] = [Math.min(west, x), Math.max(east, x)];
    if (east < 0 || west > extent) continue;
    sample.spans.push([toLattice(column, Math.max(0, west)), toLattice(column, Math.min(extent, east))]);
  }
  const inside: Place[] = paths.flat().filter(isInside);
  // A line may cross the tile, and a polygon cover it, with no vertex in it.
  if (inside.length === 0) {
    const [left, top, right, bottom] = feature.bbox();
    inside.push(...[{ x: (left + right) / 2, y: (top + bottom) / 2 }].filter(isInside));
  }
  const places = inside.map(({ x, y }) => ({ x: toLattice(column, x), y: toLattice(row, y) }));
  addMarks(sample, places, weight);
}
