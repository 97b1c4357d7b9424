import { tileIdToZxy } from 'pmtiles';
import { type Cutting, Overzoomer, type Square } from '../../../core/tools/merge/overzoom.ts';
import { type Bbox, runsWithin, shareOfSquare, type TileRange, tileRangesOf } from '../../archive/bbox.ts';
import { firstIdOf } from '../../archive/read/tileset.ts';
import { onTile } from './layer-reader.ts';
import type { MergeInput, Part } from './merge-input.ts';

/** An input's own tiles at a zoom. */
export async function* ownParts(input: MergeInput, zoom: number, bbox: Bbox | undefined): AsyncIterable<Part> {
  for await (const stored of input.tileset.runs(zoom, bbox && tileRangesOf(bbox, zoom))) yield input.partOf(stored);
}

/**
 * The tiles that an input's last zoom comes to at a deeper one, with the layers that `goesOn` picks. On the Hilbert curve
 * the tiles below one are consecutive, and in the order of their parents, so they come in order too.
 */
export async function* overzoomedParts(
  input: MergeInput,
  zoom: number,
  bbox: Bbox | undefined,
  goesOn: (layer: string) => boolean,
): AsyncIterable<Part> {
  const lastZoom = input.tileset.maxZoom;
  const width = 2 ** (zoom - lastZoom);
  const ranges = bbox && tileRangesOf(bbox, zoom);
  const overzoomer = new Overzoomer();

  function* descend(above: Cutting, firstId: number, side: number): Generator<Part> {
    const [, x, y] = tileIdToZxy(firstId);
    const [left, top] = [x - (x % side), y - (y % side)];
    if (ranges && shareOfSquare(ranges, left, top, side) === 'none') return;
    const cutting = overzoomer.cut(above, { x: left % width, y: top % width, width: side });
    if (cutting.length === 0) return;
    if (side > 1 && !overzoomer.isEven(cutting)) {
      for (let n = 0; n < 4; n++) yield* descend(cutting, firstId + n * (side / 2) ** 2, side / 2);
      return;
    }
    const tile: Square = { x: x % width, y: y % width, width: 1 };
    const layers = overzoomer.draw(side > 1 ? overzoomer.cut(cutting, tile) : cutting, tile);
    for (const { name } of layers) input.layersOverzoomed.add(name);
    for (const run of runsOf(firstId, side * side, ranges)) yield { ...run, input, layers };
  }

  for await (const stored of input.tileset.runs(
    lastZoom,
    ranges?.map((range) => rangeAbove(range, width)),
  )) {
    const layers = input.partOf(stored).layers.filter(({ name }) => goesOn(name));
    const cutting = onTile(input.path, stored.tileId, () => overzoomer.open(layers, width));
    for (let n = 0; n < stored.count && layers.length > 0; n++) {
      yield* descend(cutting, firstIdOf(zoom) + (stored.tileId + n - firstIdOf(lastZoom)) * width * width, width);
    }
  }
}

function runsOf(tileId: number, count: number, ranges: TileRange[] | undefined) {
  return ranges ? runsWithin(ranges, { tileId, count }) : [{ tileId, count }];
}

function rangeAbove({ minX, minY, maxX, maxY }: TileRange, width: number): TileRange {
  const above = (at: number): number => Math.floor(at / width);
  return { minX: above(minX), minY: above(minY), maxX: above(maxX), maxY: above(maxY) };
}
