import { foreignObstaclesOf, type OtherPiece, withObstacles } from '../../../pieces/foreign-obstacles.ts';
import { keptZoomsOf } from '../../../pieces/kept-zooms.ts';
import { reachOfPoints } from '../../../pieces/reach.ts';
import { Vicinity } from '../../../pieces/vicinity.ts';
import { precisionAt } from '../../../simplify/precision.ts';
import type { Job } from '../job.ts';
import { getPlan, lazily, piecesNear } from '../plans.ts';
import type { AddRecord } from '../records.ts';
import type { WorkFolder } from '../work-folder.ts';
import { hasOverlays, recordOf, Topologies } from './topologies.ts';

/** Simplifies a piece's arcs for every zoom, among the foreign vertices and points near them. */
export function simplify(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, views } = getPlan(folder, 'tileset');
  const topologies = new Topologies(folder, hasOverlays(settings));
  for (const view of views) {
    const topology = topologies.get(part, view);
    const { arcs, shapes } = topology;
    const vicinity = new Vicinity(arcs.xy, arcs.arcStart, shapes.drawnArcs);
    const precisions = view.zooms.map((zoom) => precisionAt(zoom, settings));
    const others = lazily(
      piecesNear(folder, part, vicinity, reachOfPoints(precisions[0])),
      (other): OtherPiece =>
        topologies.pick(other, view, ({ arcs: { xy, arcStart }, shapes: { arcBoxes }, points }) => ({
          xy,
          arcStart,
          arcBoxes,
          points,
        })),
    );
    const obstacles = foreignObstaclesOf(arcs, vicinity, precisions, others);
    add(recordOf('obstacles', view), obstacles);
    add(
      recordOf('kept', view),
      keptZoomsOf(withObstacles(topology, obstacles.vertices), view.zooms, obstacles.pointCells, settings),
    );
  }
}
