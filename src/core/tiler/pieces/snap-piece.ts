import { FloatList, IntList } from '../../base/lists.ts';
import { metresPerUnit } from '../../source/mercator.ts';
import { POINT, type SourceGeometry } from '../../source/source.ts';
import { pathsOf } from '../../topology/arcs/cut.ts';
import { asShared } from '../../topology/arcs/sheets.ts';
import { Snapper, type Snapping } from '../../topology/snapping/snap.ts';
import type { Footprint, Reach } from './footprint.ts';
import type { PieceSource } from './piece-topology.ts';
import { footprintOfPaths, listTouching } from './touching.ts';

// Distances in snaps: the length on the lattice of the distance to snap, where that is longest.

/** An edge gains a vertex within three snaps of it, if the edges within three snaps of that have not taken it first. */
const DEPENDS_SNAPS = 8;
const FIRST_MARGIN_SNAPS = 32;

export type NumberedGeometry = SourceGeometry & Pick<PieceSource, 'numbers'>;

/**
 * As `snapSource`, for one piece, among the foreign edges near it. Whether two vertices merge depends on the nearer
 * pairs that they are in, and so on, which seldom leads far. If it leads out of what was read, more is read.
 */
export function snapPiece(
  piece: PieceSource,
  metres: number,
  farthestY: number,
  piecesNear: (footprint: Footprint, reach: Reach) => Iterable<NumberedGeometry>,
): { source: PieceSource; snapping: Snapping } {
  const reachOf = (snaps: number): Reach => ({ stray: 0, margin: 1 + (snaps * metres) / metresPerUnit(farthestY) });
  const shared = asShared(piece);
  const around = (footprint: Footprint, snaps: number): NumberedGeometry =>
    withEdgesNear(shared, footprint, reachOf(snaps), piecesNear(footprint, reachOf(snaps)));
  // The ends of a foreign edge matter, however long it is.
  const needed = around(footprintOfPaths(pathsOf(shared)), DEPENDS_SNAPS);
  const footprint = footprintOfPaths(pathsOf(needed));

  for (let snaps = FIRST_MARGIN_SNAPS; ; snaps *= 4) {
    const all = around(footprint, snaps);
    const isWithin = (v: number, reach: Reach): boolean =>
      footprint.meetsPoint(all.xy[2 * v], all.xy[2 * v + 1], reach);
    const [sure, on] = [reachOf(snaps - 2), reachOf(0)];
    const isInDoubt = new Uint8Array(all.xy.length / 2).map((_, v) => (isWithin(v, sure) ? 0 : 1));
    const snapper = new Snapper(all, metres);
    snapper.mergeVertices(isInDoubt);
    if (isInDoubt.some((doubt, v) => doubt && isWithin(v, on))) continue;

    const own = new Set(piece.numbers);
    const { xy, pathStart, ...snapping } = snapper.rewrite(snapper.findInsertions(), (f) => own.has(all.numbers[f]));
    return { source: { ...piece, xy, pathStart }, snapping };
  }
}

/** A feature, or some stretches of one. */
interface Share {
  number: number;
  type: number;
  paths: Float64Array[];
}

/** The piece's features and the foreign edges within reach, in the order of the whole source. */
function withEdgesNear(
  piece: NumberedGeometry,
  footprint: Footprint,
  reach: Reach,
  others: Iterable<NumberedGeometry>,
): NumberedGeometry {
  const shares = sharesOf(piece, (path) => [path]);
  const edges = new IntList();
  const stretchesNear = (path: Float64Array, type: number): Float64Array[] => {
    if (type === POINT) return [];
    listTouching(footprint, path, 0, path.length / 2 - 1, reach, edges);
    const stretches: Float64Array[] = [];
    for (let n = 0, first = 0; n < edges.length; n++) {
      if (n + 1 < edges.length && edges.data[n + 1] === edges.data[n] + 1) continue;
      stretches.push(path.slice(2 * edges.data[first], 2 * edges.data[n] + 4));
      first = n + 1;
    }
    return stretches;
  };
  for (const other of others) for (const share of sharesOf(other, stretchesNear)) shares.push(share);
  return geometryOf(shares.sort((a, b) => a.number - b.number));
}

function sharesOf(geometry: NumberedGeometry, take: (path: Float64Array, type: number) => Float64Array[]): Share[] {
  const { xy, pathStart, featureStart, featureType, numbers } = geometry;
  const shares: Share[] = [];
  featureType.forEach((type, feature) => {
    const paths: Float64Array[] = [];
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      for (const taken of take(xy.subarray(2 * pathStart[path], 2 * pathStart[path + 1]), type)) paths.push(taken);
    }
    if (paths.length > 0) shares.push({ number: numbers[feature], type, paths });
  });
  return shares;
}

function geometryOf(shares: Share[]): NumberedGeometry {
  const xy = new FloatList();
  const pathStart = new IntList();
  const featureStart = new Int32Array(shares.length + 1);
  pathStart.push(0);
  shares.forEach(({ paths }, feature) => {
    for (const path of paths) {
      xy.append(path);
      pathStart.push(xy.length / 2);
    }
    featureStart[feature + 1] = pathStart.length - 1;
  });
  const featureType = Int32Array.from(shares, ({ type }) => type);
  const numbers = Float64Array.from(shares, ({ number }) => number);
  return { xy: xy.view(), pathStart: pathStart.view(), featureStart, featureType, numbers };
}
