import {
  type ForeignObstacles,
  foreignPointCellsOf,
  foreignVerticesOf,
  withObstacles,
} from '../../../pieces/foreign-obstacles.ts';
import type { PieceTopology } from '../../../pieces/join-piece.ts';
import { keptZoomsOf } from '../../../pieces/kept-zooms.ts';
import { sketchesOf } from '../../../pieces/near-borders.ts';
import { reachOfPoints, reachOfShortcuts } from '../../../pieces/reach.ts';
import { precisionsOf, type View } from '../../../pieces/views.ts';
import type { Precision } from '../../../simplify/precision.ts';
import type { Job } from '../job.ts';
import { getPlan, lazily, piecesNear } from '../plans.ts';
import type { AddRecord } from '../records.ts';
import type { WorkFolder } from '../work-folder.ts';
import { chainsOf, hasOverlays, recordOf, Topologies } from './topologies.ts';

/** Simplifies a piece's arcs for every zoom, among the foreign vertices and points near them. */
export function simplify(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, views } = getPlan(folder, 'tileset');
  const topologies = new Topologies(folder, hasOverlays(settings));

  const obstaclesOf = ({ arcs }: PieceTopology, view: View, precisions: Precision[]): ForeignObstacles => {
    const vicinity = topologies.vicinityOf(part, view);
    const withArcs = piecesNear(folder, part, vicinity, reachOfShortcuts(precisions[0]));
    const withPoints = piecesNear(folder, part, vicinity, reachOfPoints(precisions[0]));
    const chains = lazily(withArcs, (other) => topologies.pick(other, view, chainsOf));
    const points = lazily(withPoints, (other) => topologies.pick(other, view, (shown) => shown.points));
    return {
      vertices: foreignVerticesOf(arcs, vicinity, precisions[0], chains),
      pointCells: foreignPointCellsOf(vicinity, precisions, points),
    };
  };

  for (const view of views) {
    const topology = topologies.get(part, view);
    const precisions = precisionsOf(view, settings);
    const obstacles = obstaclesOf(topology, view, [...precisions.values()]);
    const kept = keptZoomsOf(withObstacles(topology, obstacles.vertices), view.zooms, obstacles.pointCells, settings);
    add(recordOf('obstacles', view), obstacles);
    add(recordOf('kept', view), kept);
    add(recordOf('sketches', view), sketchesOf({ ...chainsOf(topology), kept }, topology.isShared, precisions));
  }
}
