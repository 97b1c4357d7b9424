// A piece's arcs are cut and noded among the foreign edges that touch them, and so are just those of the whole source.

import { FloatList, IntList } from '../../base/lists.ts';
import type { Source } from '../../source/source.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';
import { pathsOf } from '../../topology/arcs/cut.ts';
import type { Shapes } from '../../topology/arcs/shapes.ts';
import { arcsOnSheet, asShared, chainsOfSheet, SHARED_SHEET, type SheetArcs } from '../../topology/arcs/sheets.ts';
import type { Paths } from '../../topology/arcs/weld.ts';
import { isShownAt, reshape, shownAt } from '../../topology/reshape.ts';
import type { Topology } from '../../topology/topology.ts';
import { buildTopology } from '../../topology/topology.ts';
import type { Footprint } from './footprint.ts';
import { type ForeignPaths, footprintOfPaths, pathsTouching, type ZoomedGeometry } from './touching.ts';

/** Some features, and the number of each in the whole source. */
export interface PieceSource extends Source {
  numbers: Float64Array;
}

export type PieceArcs = Pick<Topology, 'arcs' | 'shapes'>;

/** What other pieces need of a piece's arcs: those of the shared sheet. */
export interface SharedChains extends Chains {
  arcBoxes: Float64Array;
  drawnArcs: Int32Array;
}

export function sharedChainsOf({
  arcs,
  shapes,
}: {
  arcs: Pick<SheetArcs, 'xy' | 'arcStart' | 'sheetStart'>;
  shapes: Pick<Shapes, 'arcBoxes' | 'drawnArcs'>;
}): SharedChains {
  const drawnArcs = arcsOnSheet(arcs, SHARED_SHEET, shapes.drawnArcs);
  return { ...chainsOfSheet(arcs, SHARED_SHEET), arcBoxes: shapes.arcBoxes, drawnArcs };
}

export type PieceTopology = Topology & Pick<PieceSource, 'numbers'>;

export function buildPieceTopology(
  source: PieceSource,
  piecesTouching: (footprint: Footprint) => Iterable<ZoomedGeometry>,
): PieceTopology {
  const touching = (paths: Paths): ForeignPaths => {
    const footprint = footprintOfPaths(paths);
    return pathsTouching(footprint, piecesTouching(footprint));
  };
  // Where an edge crosses one of ours depends on the vertices that noding puts into it, so what touches it counts too.
  return { ...buildTopology(source, touching(touching(pathsOf(asShared(source))))), numbers: source.numbers };
}

/** The arcs of a piece at a zoom that hides some features, of this piece or another. `foreign` is noded already. */
export function recutPiece(zoom: number, topology: Topology, foreign: ForeignPaths): PieceArcs {
  const { arcs, shapes } = reshape(topology, shownAt(zoom, topology), pathsShownAt(zoom, foreign));
  return { arcs, shapes };
}

function pathsShownAt(zoom: number, all: ForeignPaths): Paths {
  const xy = new FloatList(all.xy.length);
  const pathStart = new IntList();
  pathStart.push(0);
  const pathType = all.pathType.filter((_, path) => {
    if (!isShownAt(zoom, all.pathZooms, path)) return false;
    xy.append(all.xy.subarray(2 * all.pathStart[path], 2 * all.pathStart[path + 1]));
    pathStart.push(xy.length / 2);
    return true;
  });
  return { xy: xy.view(), pathStart: pathStart.view(), pathType };
}
