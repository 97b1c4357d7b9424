// The steps that give a piece its topology. Each reads what the step before left of the pieces that it touches.
import { pathsOf } from '../../../arcs/cut.ts';
import { firstOverlayOf, type Topology } from '../../../arcs/topology.ts';
import { type Census, censusOf } from '../../../describe/census.ts';
import { findNearMisses, type NearMisses } from '../../../heal/near-misses.ts';
import { withOverlays } from '../../../overlays/with-overlays.ts';
import { boxesOfPaths } from '../../../pieces/cover.ts';
import { joinPiece, recutPiece } from '../../../pieces/join-piece.ts';
import { bordersAmong } from '../../../pieces/piece-borders.ts';
import {
  pathsTouching,
  TOUCHING,
  vicinityOfPaths,
  type ZoomedGeometry,
  zoomedGeometryOf,
} from '../../../pieces/touching.ts';
import { type ZoomUse, zoomUsesOf } from '../../../pieces/views.ts';
import { geometryOf, keeping } from '../../../thin/reshape.ts';
import type { Job } from '../job.ts';
import { getPlan, jobOf, lazily, piecesNear } from '../plans.ts';
import type { AddRecord } from '../records.ts';
import type { WorkFolder } from '../work-folder.ts';
import { addShown, addTopology, hasOverlays, Topologies } from './topologies.ts';

export interface JoinReport {
  census: Census;
  nearMisses?: NearMisses;
  zoomUses: ZoomUse[];
}

export function join(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const options = getPlan(folder, 'outset', (outset) => outset.options);
  const step = options.snap > 0 ? 'heal' : 'gather';
  const geometryOfPiece = (piece: number): ZoomedGeometry => folder.get(jobOf(step, piece), 'source', zoomedGeometryOf);
  const topology = joinPiece(folder.get(jobOf(step, part), 'source'), (vicinity) =>
    lazily(piecesNear(folder, part, vicinity, TOUCHING), geometryOfPiece),
  );
  addTopology(add, topology);
  add('report', {
    census: censusOf(topology, options),
    nearMisses: options.snap > 0 ? undefined : findNearMisses(topology, topology.isShared),
    zoomUses: zoomUsesOf(topology),
  } satisfies JoinReport);
}

export function overlay(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, polygonLayers } = getPlan(folder, 'joined');
  const topologies = new Topologies(folder, false);
  const piece = topologies.get(part);
  const others = settings.borders ? piecesNear(folder, part, topologies.vicinityOf(part), TOUCHING) : [];
  const bordersOf = bordersAmong(
    piece,
    lazily(others, (other) => topologies.get(other)),
    settings.borderProperties,
  );
  const topology = withOverlays(piece, settings, { layers: polygonLayers, bordersOf });
  const first = firstOverlayOf(topology);
  const numbers = new Float64Array(topology.featureType.length).map(
    (_, f) => piece.numbers[f < first ? f : topology.origins[2 * (f - first)]],
  );
  addTopology(add, { ...topology, numbers, isShared: piece.isShared });
  add('layers', topology.layers);
}

export function recut(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { settings, views } = getPlan(folder, 'tileset');
  const topologies = new Topologies(folder, hasOverlays(settings));
  const piece = topologies.get(part);
  const vicinity = vicinityOfPaths(pathsOf(drawnGeometryOf(piece)));
  const others = lazily(piecesNear(folder, part, vicinity, TOUCHING), (other) =>
    drawnGeometryOf(topologies.get(other)),
  );
  const foreign = pathsTouching(vicinity, others);
  for (const view of views)
    if (!view.isWhole) addShown(add, view, recutPiece(view.zooms[0], piece, foreign), piece.featureType);
}

function drawnGeometryOf(topology: Topology): ZoomedGeometry {
  const geometry = geometryOf(
    topology,
    keeping(() => true),
  );
  return { ...geometry, featureZooms: topology.featureZooms, pathBoxes: boxesOfPaths(geometry) };
}
