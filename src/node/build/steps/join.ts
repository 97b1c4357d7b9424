// The steps that give a piece its topology. Each reads what the step before left of the pieces that it touches.

import { figureRulesFor } from '../../../core/base/figure-rules.ts';
import { type Census, censusOf } from '../../../core/tiler/census.ts';
import { boxesOfPaths } from '../../../core/tiler/pieces/cover.ts';
import { bordersAmong } from '../../../core/tiler/pieces/piece-borders.ts';
import { buildPieceTopology, recutPiece } from '../../../core/tiler/pieces/piece-topology.ts';
import {
  footprintOfPaths,
  pathsTouching,
  TOUCHING,
  type ZoomedGeometry,
  zoomedGeometryOf,
} from '../../../core/tiler/pieces/touching.ts';
import { type ZoomUse, zoomUsesOf } from '../../../core/tiler/pieces/views.ts';
import type { ForeignPoints } from '../../../core/tiler/point-spacing.ts';
import { pathsOf } from '../../../core/topology/arcs/cut.ts';
import { asShared } from '../../../core/topology/arcs/sheets.ts';
import { withDerivedLayers } from '../../../core/topology/derived/derived-layers.ts';
import { geometryOf, keeping } from '../../../core/topology/reshape.ts';
import { findNearMisses, type NearMisses } from '../../../core/topology/snapping/near-misses.ts';
import { firstDerivedOf, type Topology } from '../../../core/topology/topology.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, jobOf, lazily, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { needsHealing } from './heal.ts';
import { addShown, addTopology, hasDerivedLayers, Topologies } from './topologies.ts';

export interface JoinReport {
  census: Census;
  nearMisses?: NearMisses;
  zoomUses: ZoomUse[];
}

export function join(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const outset = getPlan(folder, 'outset');
  const { options } = outset;
  const step = needsHealing(outset) ? 'heal' : 'gather';
  const geometryOfPiece = (piece: number): ZoomedGeometry => folder.get(jobOf(step, piece), 'source', zoomedGeometryOf);
  const topology = buildPieceTopology(folder.get(jobOf(step, part), 'source'), (footprint) =>
    lazily(piecesNear(folder, part, footprint, TOUCHING), geometryOfPiece),
  );
  const foreignPoints: ForeignPoints = function* (isNear) {
    for (const [other, cover] of getPlan(folder, 'covers').entries()) {
      if (other !== part && isNear(cover)) yield folder.get<Float64Array>(jobOf(step, other), 'points');
    }
  };
  addTopology(add, topology);
  add('report', {
    census: censusOf(topology, options, foreignPoints),
    nearMisses: options.snap > 0 ? undefined : findNearMisses(topology),
    zoomUses: zoomUsesOf(topology),
  } satisfies JoinReport);
}

export function overlay(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, polygonLayers } = getPlan(folder, 'joined');
  const topologies = new Topologies(folder, false);
  const piece = topologies.get(part);
  const others =
    figureRulesFor(settings).borders !== undefined
      ? piecesNear(folder, part, topologies.footprintOf(part), TOUCHING)
      : [];
  const bordersOf = bordersAmong(
    piece,
    lazily(others, (other) => topologies.get(other)),
    settings.borderProperties ?? [],
  );
  const topology = withDerivedLayers(piece, settings, { layers: polygonLayers, bordersOf });
  const first = firstDerivedOf(topology);
  const numbers = new Float64Array(topology.featureType.length).map(
    (_, f) => piece.numbers[f < first ? f : topology.origins[2 * (f - first)]],
  );
  addTopology(add, { ...topology, numbers });
  add('layers', topology.layers);
}

export function recut(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, views } = getPlan(folder, 'tileset');
  const topologies = new Topologies(folder, hasDerivedLayers(settings));
  const piece = topologies.get(part);
  const footprint = footprintOfPaths(pathsOf(drawnGeometryOf(piece)));
  const others = lazily(piecesNear(folder, part, footprint, TOUCHING), (other) =>
    drawnGeometryOf(topologies.get(other)),
  );
  const foreign = pathsTouching(footprint, others);
  for (const view of views)
    if (!view.isWhole) addShown(add, view, recutPiece(view.zooms[0], piece, foreign), piece.featureType);
}

function drawnGeometryOf(topology: Topology): ZoomedGeometry {
  const geometry = geometryOf(
    topology,
    keeping(() => true),
  );
  return { ...asShared(geometry), featureZooms: topology.featureZooms, pathBoxes: boxesOfPaths(geometry) };
}
