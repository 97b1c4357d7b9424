import { withGroupsAndLabels } from '../../../core/generalise/groups-and-labels.ts';
import type { Holding } from '../../../core/generalise/inventory/join-inventory.ts';
import { takeInventory } from '../../../core/generalise/inventory/take-inventory.ts';
import { needsInventory, rulesOfLayers } from '../../../core/generalise/scheme.ts';
import { type Census, censusOf } from '../../../core/tiler/census.ts';
import { buildPieceTopology } from '../../../core/tiler/pieces/piece-topology.ts';
import { type BoxedGeometry, boxedGeometryOf, TOUCHING } from '../../../core/tiler/pieces/touching.ts';
import type { ForeignPoints } from '../../../core/tiler/point-spacing.ts';
import { findNearMisses, type NearMisses } from '../../../core/topology/snapping/near-misses.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, jobOf, lazily, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { countInBox } from '../region/described.ts';
import { needsHealing } from './heal.ts';
import { addTopology } from './topologies.ts';

export interface JoinReport {
  census: Census;
  nearMisses?: NearMisses;
  /** See `countInBox`. */
  countsInBox?: number[];
}

/** Gives a piece its topology, among the edges of the pieces that it touches. */
export function join(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const outset = getPlan(folder, 'outset');
  const { options, header, bbox } = outset;
  const step = needsHealing(outset) ? 'heal' : 'gather';
  const covers = getPlan(folder, 'covers');
  const rules = rulesOfLayers(header.layers, options);
  const geometryOfPiece = (piece: number): BoxedGeometry => folder.get(jobOf(step, piece), 'source', boxedGeometryOf);
  const joined = buildPieceTopology(folder.get(jobOf(step, part), 'source'), (footprint) =>
    lazily(piecesNear(covers, part, footprint, TOUCHING), geometryOfPiece),
  );
  const topology = withGroupsAndLabels(joined, rules);
  const foreignPoints: ForeignPoints = function* (isNear) {
    for (const [other, cover] of covers.entries()) {
      if (other !== part && isNear(cover)) yield folder.get<Float64Array>(jobOf(step, other), 'points');
    }
  };
  addTopology(add, topology);
  add('report', {
    census: censusOf(topology, options, foreignPoints),
    nearMisses: options.snap > 0 ? undefined : findNearMisses(topology),
    countsInBox: bbox && countInBox(topology, bbox, options),
  } satisfies JoinReport);
  if (!needsInventory(options)) return;
  add('inventory', takeInventory(topology, rules, options));
  add('holding', { numbers: topology.numbers, featureStart: topology.shapes.featureStart } satisfies Holding);
}
