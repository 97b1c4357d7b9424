import type { Precision } from '../../../core/simplify/precision.ts';
import type { ObstaclesByZoom } from '../../../core/tiler/pieces/foreign-obstacles.ts';
import { foreignPointCellsOf, foreignVerticesOf } from '../../../core/tiler/pieces/foreign-obstacles.ts';
import { keptZoomsOf } from '../../../core/tiler/pieces/kept-zooms.ts';
import { sketchesOf } from '../../../core/tiler/pieces/near-borders.ts';
import { type SharedChains, sharedChainsOf } from '../../../core/tiler/pieces/piece-topology.ts';
import { reachOfPoints, reachOfShortcuts } from '../../../core/tiler/pieces/reach.ts';
import { precisionsOf, type View } from '../../../core/tiler/pieces/views.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, lazily, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { hasDerivedLayers, recordOf, Topologies } from './topologies.ts';

/** Simplifies a piece's arcs for every zoom, among the foreign vertices and points near them. */
export function simplify(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, views } = getPlan(folder, 'tileset');
  const topologies = new Topologies(folder, hasDerivedLayers(settings));

  const obstaclesOf = (own: SharedChains, view: View, precisions: Precision[]): ObstaclesByZoom => {
    const footprint = topologies.footprintOf(part, view);
    const withArcs = piecesNear(folder, part, footprint, reachOfShortcuts(precisions[0]));
    const withPoints = piecesNear(folder, part, footprint, reachOfPoints(precisions[0]));
    const chains = lazily(withArcs, (other) => topologies.chainsOf(other, view));
    const points = lazily(withPoints, (other) => topologies.pick(other, view, (shown) => shown.points));
    return {
      vertices: foreignVerticesOf(own, footprint, precisions[0], chains),
      pointCells: foreignPointCellsOf(footprint, precisions, points),
    };
  };

  for (const view of views) {
    const topology = topologies.get(part, view);
    const precisions = precisionsOf(view, settings);
    const own = sharedChainsOf(topology);
    const obstacles = obstaclesOf(own, view, [...precisions.values()]);
    const kept = keptZoomsOf(topology, view.zooms, obstacles, settings);
    add(recordOf('obstacles', view), obstacles);
    add(recordOf('kept', view), kept);
    add(recordOf('sketches', view), sketchesOf({ ...own, kept }, topology.arcs, precisions));
  }
}
