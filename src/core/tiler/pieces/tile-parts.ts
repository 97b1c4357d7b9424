// What one piece draws in a tile is a part of it. A part is a whole MVT tile, so most need no more work.

import { FloatList } from '../../base/lists.ts';
import type { Settings } from '../../base/options.ts';
import { drawTiles } from '../../tile/draw-tiles.ts';
import { MvtEncoder } from '../../tile/mvt/mvt.ts';
import type { TileRun } from '../../tile/tile-run.ts';
import { asMvt, runOf } from '../../tile/tile-run.ts';
import type { RoundedZoom } from '../../zoom/rounded-zoom.ts';
import { type DrawnZooms, noteDrawn } from '../undrawn.ts';

/** Small enough that reading one for a few of its tiles costs little. */
const CHUNK_BYTES = 1 << 18;
const RUN_NUMBERS = 8;

export interface PartRun extends TileRun {
  /** The numbers of its layers. */
  layers: Float64Array;
  /** For each feature, in the order of the bytes: its number in the whole source, or that of its polygon. */
  numbers: Float64Array;
}

/** Runs that follow each other, packed for storing. */
export interface Chunk {
  firstId: number;
  endId: number;
  /** For each run: its zoom, first tile, count, vertices and most holes, and where its bytes, layers and numbers end. */
  runs: Float64Array;
  bytes: Uint8Array;
  /** Each run's layers, and then its features. */
  numbers: Float64Array;
}

/** A piece's parts of all tiles of a zoom. `numbers` has those of its features, and `drawnZooms` notes the drawn ones. */
export function* partsOf(
  rounded: RoundedZoom,
  settings: Settings,
  numbers: Float64Array,
  drawnZooms: DrawnZooms,
): Generator<PartRun> {
  const { featureLayer } = rounded.topology;
  const encoder = new MvtEncoder(rounded.topology);
  for (const tile of drawTiles(rounded, settings)) {
    noteDrawn(drawnZooms, rounded, tile.drawing);
    const run = runOf(rounded, tile, asMvt(encoder.encode(tile.drawing)));
    const byLayer: number[][] = [];
    for (const feature of tile.drawing.features.view()) {
      byLayer[featureLayer[feature]] ??= [];
      byLayer[featureLayer[feature]].push(numbers[feature]);
    }
    const layers = Float64Array.from(Object.keys(byLayer), Number);
    yield { ...run, layers, numbers: new Float64Array(([] as number[]).concat(...Object.values(byLayer))) };
  }
}

export function* chunksOf(parts: Iterable<PartRun>): Generator<Chunk> {
  let waiting: PartRun[] = [];
  let bytes = 0;
  for (const part of parts) {
    if (waiting.length > 0 && bytes + part.bytes.length > CHUNK_BYTES) {
      yield pack(waiting);
      waiting = [];
      bytes = 0;
    }
    waiting.push(part);
    bytes += part.bytes.length;
  }
  if (waiting.length > 0) yield pack(waiting);
}

function pack(parts: PartRun[]): Chunk {
  const runs = new FloatList();
  const numbers = new FloatList();
  // A large tile is alone in its chunk, and is spared the copy.
  const bytes =
    parts.length === 1 ? parts[0].bytes : new Uint8Array(parts.reduce((sum, part) => sum + part.bytes.length, 0));
  let end = 0;
  for (const part of parts) {
    if (parts.length > 1) bytes.set(part.bytes, end);
    end += part.bytes.length;
    numbers.append(part.layers);
    const layersEnd = numbers.length;
    numbers.append(part.numbers);
    runs.append([
      part.zoom,
      part.tileId,
      part.count,
      part.vertices,
      part.tooManyHoles ?? 0,
      end,
      layersEnd,
      numbers.length,
    ]);
  }
  const { tileId, count } = parts[parts.length - 1];
  return { firstId: parts[0].tileId, endId: tileId + count, runs: runs.view(), bytes, numbers: numbers.view() };
}

export function* unpack({ runs, bytes, numbers }: Chunk): Generator<PartRun> {
  let [firstByte, firstNumber] = [0, 0];
  for (let at = 0; at < runs.length; at += RUN_NUMBERS) {
    const [zoom, tileId, count, vertices, tooManyHoles, endByte, endLayer, endNumber] = runs.subarray(
      at,
      at + RUN_NUMBERS,
    );
    const views = {
      bytes: bytes.subarray(firstByte, endByte),
      layers: numbers.subarray(firstNumber, endLayer),
      numbers: numbers.subarray(endLayer, endNumber),
    };
    yield { zoom, tileId, count, vertices, tooManyHoles, ...views };
    [firstByte, firstNumber] = [endByte, endNumber];
  }
}
