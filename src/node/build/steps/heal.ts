import { WORLD } from '../../../core/source/mercator.ts';
import type { Footprint, Reach } from '../../../core/tiler/pieces/footprint.ts';
import type { PieceSource } from '../../../core/tiler/pieces/piece-topology.ts';
import { type NumberedGeometry, snapPiece } from '../../../core/tiler/pieces/snap-piece.ts';
import { keepTJunctionsOfPiece } from '../../../core/tiler/pieces/t-junctions.ts';
import { boxedGeometryOf } from '../../../core/tiler/pieces/touching.ts';
import { ownSystemsOf } from '../../input/crs/own-systems.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, jobOf, lazily, type Outset, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { addSource, type StoredSource } from './divide.ts';

/** Snaps a piece's near misses, or else closes the T-junctions that reprojecting has opened. */
export function heal(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { header, options } = getPlan(folder, 'outset');
  const geometryOf = (piece: number): NumberedGeometry =>
    folder.get(jobOf('gather', piece), 'source', (other: StoredSource) => ({
      ...boxedGeometryOf(other),
      numbers: other.numbers,
    }));
  const othersNear = (footprint: Footprint, reach: Reach): Iterable<NumberedGeometry> =>
    lazily(piecesNear(getPlan(folder, 'sourceCovers'), part, footprint, reach), geometryOf);
  const piece = folder.get<PieceSource>(jobOf('gather', part), 'source');
  if (options.snap > 0) {
    const { source, snapping } = snapPiece(piece, options.snap, farthestYOf(folder), othersNear);
    addSource(add, source);
    add('report', snapping);
  } else addSource(add, keepTJunctionsOfPiece(piece, ownSystemsOf(header, options), othersNear));
}

/** Whether the pieces have this step. */
export function needsHealing({ header, options }: Outset): boolean {
  return options.snap > 0 || header.systems.length > 0;
}

/** The row of the source that is farthest from the equator. */
function farthestYOf(folder: WorkFolder): number {
  const rows = getPlan(folder, 'sourceCovers').flatMap((cover) => [...cover].filter((_, i) => i % 2 === 1));
  return rows.reduce((far, y) => (Math.abs(y - WORLD / 2) > Math.abs(far - WORLD / 2) ? y : far), WORLD / 2);
}
