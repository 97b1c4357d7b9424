import { healPiece, type NumberedGeometry } from '../../../pieces/heal-piece.ts';
import { zoomedGeometryOf } from '../../../pieces/touching.ts';
import { WORLD } from '../../../project/mercator.ts';
import type { Job } from '../job.ts';
import { getPlan, jobOf, lazily, piecesNear } from '../plans.ts';
import type { AddRecord } from '../records.ts';
import type { WorkFolder } from '../work-folder.ts';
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
  const { source, snapping } = healPiece(
    folder.get(jobOf('gather', part), 'source'),
    metres,
    farthestY,
    (vicinity, reach) => lazily(piecesNear(folder, part, vicinity, reach, 'sourceCovers'), geometryOf),
  );
  addSource(add, source);
  add('report', snapping);
}
