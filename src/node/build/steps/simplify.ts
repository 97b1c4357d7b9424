import type { Precision } from '../../../core/simplify/precision.ts';
import { precisionsOf } from '../../../core/simplify/precision.ts';
import type { ObstaclesByZoom } from '../../../core/tiler/pieces/foreign-obstacles.ts';
import { foreignPointCellsOf, foreignVerticesOf } from '../../../core/tiler/pieces/foreign-obstacles.ts';
import { keptZoomsOf } from '../../../core/tiler/pieces/kept-zooms.ts';
import { sketchesOf } from '../../../core/tiler/pieces/near-borders.ts';
import { type SharedChains, sharedChainsOf } from '../../../core/tiler/pieces/piece-topology.ts';
import { reachOfPoints, reachOfShortcuts } from '../../../core/tiler/pieces/reach.ts';
import type { Job } from '../pieces/job.ts';
import { lazily } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { Topologies } from './topologies.ts';

/** Simplifies a piece's arcs for every zoom of an attempt, among the foreign vertices and points near them. */
export function simplify(folder: WorkFolder, job: Job, add: AddRecord): void {
  const topologies = new Topologies(folder, job);
  const { settings, zooms } = topologies.attempt;
  const topology = topologies.get(job.part);
  const precisions = precisionsOf(zooms, settings);
  const own = sharedChainsOf(topology);
  const obstacles = obstaclesOf(topologies, job.part, own, [...precisions.values()]);
  const kept = keptZoomsOf(topology, zooms, obstacles, settings);
  add('obstacles', obstacles);
  add('kept', kept);
  add('sketches', sketchesOf({ ...own, kept }, topology.arcs, precisions));
}

function obstaclesOf(
  topologies: Topologies,
  piece: number,
  own: SharedChains,
  precisions: Precision[],
): ObstaclesByZoom {
  const footprint = topologies.footprintOf(piece);
  const withArcs = topologies.near(piece, footprint, reachOfShortcuts(precisions[0]));
  const withPoints = topologies.near(piece, footprint, reachOfPoints(precisions[0]));
  return {
    vertices: foreignVerticesOf(
      own,
      footprint,
      precisions[0],
      lazily(withArcs, (other) => topologies.chainsOf(other)),
    ),
    pointCells: foreignPointCellsOf(
      footprint,
      precisions,
      lazily(withPoints, (other) => topologies.pointsOf(other)),
    ),
  };
}
