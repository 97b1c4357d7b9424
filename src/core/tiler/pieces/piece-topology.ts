// A piece's arcs are cut and noded among the foreign edges that touch them, and so are just those of the whole source.

import { recut, type ShownSource } from '../../generalise/show/shown-source.ts';
import type { Source } from '../../source/source.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';
import { pathsOf } from '../../topology/arcs/cut.ts';
import type { Shapes } from '../../topology/arcs/shapes.ts';
import { arcsOnSheet, asShared, chainsOfSheet, SHARED_SHEET, type SheetArcs } from '../../topology/arcs/sheets.ts';
import type { Paths } from '../../topology/arcs/weld.ts';
import type { Topology } from '../../topology/topology.ts';
import { buildTopology } from '../../topology/topology.ts';
import type { Footprint } from './footprint.ts';
import { type BoxedGeometry, footprintOfPaths, pathsTouching } from './touching.ts';

/** Some features, and the number of each in the whole source. */
export interface PieceSource extends Source {
  numbers: Float64Array;
}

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

type PiecesTouching = (footprint: Footprint) => Iterable<BoxedGeometry>;

export function buildPieceTopology(source: PieceSource, piecesTouching: PiecesTouching): PieceTopology {
  const foreign = foreignPathsFor(pathsOf(asShared(source)), piecesTouching, true);
  return { ...buildTopology(source, foreign), numbers: source.numbers };
}

/** The topology of what a view shows of a piece, among what it shows of the others. */
export function recutPiece(
  shown: ShownSource & Pick<PieceSource, 'numbers'>,
  piecesTouching: PiecesTouching,
): PieceTopology {
  const foreign = foreignPathsFor(pathsOf(asShared(shown)), piecesTouching, shown.needsNoding);
  return { ...recut(shown, foreign), numbers: shown.numbers };
}

function foreignPathsFor(own: Paths, piecesTouching: PiecesTouching, needsNoding: boolean): Paths {
  const touching = (paths: Paths): Paths => {
    const footprint = footprintOfPaths(paths);
    return pathsTouching(footprint, piecesTouching(footprint));
  };
  // Where an edge crosses one of ours depends on the vertices that noding puts into it, so what touches it counts too.
  return needsNoding ? touching(touching(own)) : touching(own);
}
