import { WORLD } from '../../../core/source/mercator.ts';
import { type NumberedGeometry, snapPiece } from '../../../core/tiler/pieces/snap-piece.ts';
import { zoomedGeometryOf } from '../../../core/tiler/pieces/touching.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, jobOf, lazily, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { addSource, type StoredSource } from './divide.ts';

/** Snaps a piece's near misses. */
export function heal(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const metres = getPlan(folder, 'outset', ({ options }) => options.snap);
  const rows = getPlan(folder, 'sourceCovers').flatMap((cover) => [...cover].filter((_, i) => i % 2 === 1));
  const farthestY = rows.reduce((far, y) => (Math.abs(y - WORLD / 2) > Math.abs(far - WORLD / 2) ? y : far), WORLD / 2);
  const geometryOf = (piece: number): NumberedGeometry =>
    folder.get(jobOf('gather', piece), 'source', (other: StoredSource) => ({
      ...zoomedGeometryOf(other),
      numbers: other.numbers,
    }));
  const { source, snapping } = snapPiece(
    folder.get(jobOf('gather', part), 'source'),
    metres,
    farthestY,
    (footprint, reach) => lazily(piecesNear(folder, part, footprint, reach, 'sourceCovers'), geometryOf),
  );
  addSource(add, source);
  add('report', snapping);
}
