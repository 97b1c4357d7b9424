import type { TileRun } from '../../tile/tile-run.ts';
import { mergeTiles } from './merge-tiles.ts';
import type { PartRun } from './tile-parts.ts';

/**
 * The whole tiles from id `firstId` up to `endId`, in order. A run ends wherever one of its parts' does.
 *
 *      piece 1   ─────────────      ───
 *      piece 2         ───────────────────
 *      tiles     ├─ 1 ─┼─ 1+2 ┼─ 2 ─┼1+2┼2┤
 */
export function* wholeRuns(parts: PartRun[], firstId: number, endId: number): Generator<TileRun> {
  const endOf = ({ tileId, count }: PartRun): number => tileId + count;
  const waiting = parts.filter((part) => endOf(part) > firstId).sort((a, b) => b.tileId - a.tileId);
  let open: PartRun[] = [];
  for (let tileId = firstId; tileId < endId; ) {
    while (waiting.length > 0 && waiting[waiting.length - 1].tileId <= tileId) open.push(waiting.pop() as PartRun);
    const next = open.reduce(
      (least, part) => Math.min(least, endOf(part)),
      Math.min(endId, waiting.at(-1)?.tileId ?? endId),
    );
    if (open.length > 0) {
      yield {
        zoom: open[0].zoom,
        tileId,
        count: next - tileId,
        bytes: open.length === 1 ? open[0].bytes : mergeTiles(open),
        vertices: open.reduce((sum, { vertices }) => sum + vertices, 0),
        tooManyHoles: open.reduce((most, { tooManyHoles = 0 }) => Math.max(most, tooManyHoles), 0),
      };
    }
    open = open.filter((part) => endOf(part) > next);
    tileId = next;
  }
}
