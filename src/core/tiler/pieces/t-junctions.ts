import { FloatList } from '../../base/lists.ts';
import { POINT, type SourceGeometry } from '../../source/source.ts';
import { pathsOf } from '../../topology/arcs/cut.ts';
import { asShared } from '../../topology/arcs/sheets.ts';
import { keepTJunctions, type OwnSystem, reachOfBend } from '../../topology/noding/own-systems.ts';
import type { Footprint, Reach } from './footprint.ts';
import type { PieceSource } from './piece-topology.ts';
import { footprintOfPaths, TOUCHING } from './touching.ts';

/** As `keepTJunctions`, for one piece, among the foreign vertices near it. */
export function keepTJunctionsOfPiece(
  piece: PieceSource,
  systems: OwnSystem[],
  piecesNear: (footprint: Footprint, reach: Reach) => Iterable<SourceGeometry>,
): PieceSource {
  const shared = asShared(piece);
  const footprint = footprintOfPaths(pathsOf(shared));
  let longest = 0;
  forEachPath(shared, (xy) => {
    for (let i = 2; i < xy.length; i += 2)
      longest = Math.max(longest, Math.hypot(xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]));
  });
  const reach = { stray: 0, margin: reachOfBend(longest) + TOUCHING.margin };
  const foreign = new FloatList();
  for (const other of piecesNear(footprint, reach)) {
    forEachPath(other, (xy) => {
      for (let i = 0; i < xy.length; i += 2)
        if (footprint.meetsPoint(xy[i], xy[i + 1], reach)) foreign.pushPair(xy[i], xy[i + 1]);
    });
  }
  return { ...piece, ...keepTJunctions(shared, systems, foreign.view()) };
}

/** Each line and ring. */
function forEachPath(
  { xy, pathStart, featureStart, featureType }: SourceGeometry,
  visit: (xy: Float64Array) => void,
): void {
  featureType.forEach((type, feature) => {
    for (let path = featureStart[feature]; type !== POINT && path < featureStart[feature + 1]; path++) {
      visit(xy.subarray(2 * pathStart[path], 2 * pathStart[path + 1]));
    }
  });
}
