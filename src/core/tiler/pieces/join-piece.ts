// A piece's arcs are cut and noded among the foreign edges that touch them, and so are just those of the whole source.

import { FloatList, IntList } from '../../base/lists.ts';
import type { Source } from '../../source/source.ts';
import { type Arcs, arcCount, arcOf } from '../../topology/arcs/arcs.ts';
import { cut, pathsOf } from '../../topology/arcs/cut.ts';
import { shapesOf } from '../../topology/arcs/source-shapes.ts';
import type { Paths } from '../../topology/arcs/weld.ts';
import { node } from '../../topology/noding/node.ts';
import { geometryOf, isShownAt, keeping } from '../../topology/reshape.ts';
import type { Topology } from '../../topology/topology.ts';
import type { Footprint } from './footprint.ts';
import { type ForeignPaths, footprintOfPaths, pathsTouching, type ZoomedGeometry } from './touching.ts';

/** Some features, and the number of each in the whole source. */
export interface PieceSource extends Source {
  numbers: Float64Array;
}

export interface PieceArcs extends Pick<Topology, 'arcs' | 'shapes'> {
  /** By arc: 1 where another piece has it too. */
  isShared: Uint8Array;
}

export type PieceTopology = Topology & PieceArcs & Pick<PieceSource, 'numbers'>;

/** As `buildTopology`, for one piece. */
export function joinPiece(
  source: PieceSource,
  piecesTouching: (footprint: Footprint) => Iterable<ZoomedGeometry>,
): PieceTopology {
  const touching = (paths: Paths): ForeignPaths => {
    const footprint = footprintOfPaths(paths);
    return pathsTouching(footprint, piecesTouching(footprint));
  };
  const own = pathsOf(source);
  // Where an edge crosses one of ours depends on the vertices that noding puts into it, so what touches it counts too.
  const foreign = touching(touching(own));
  const { arcs, isShared } = arcsOfFirst(own.pathType.length, node(cut(withForeign(own, foreign, () => true))));
  const { layers, attributes, featureLayer, featureType, featureZooms, numbers } = source;
  const features = { layers, attributes, featureLayer, featureType, featureZooms, origins: new Int32Array(0) };
  return { ...features, numbers, arcs, shapes: shapesOf(source, arcs), isShared };
}

/** As `topologyAt`, for one piece of a source of which the zoom hides something. `foreign` is noded already. */
export function recutPiece(zoom: number, topology: Topology, foreign: ForeignPaths): PieceArcs {
  const geometry = geometryOf(
    topology,
    keeping((feature) => isShownAt(zoom, topology.featureZooms, feature)),
  );
  const own = pathsOf(geometry);
  const paths = withForeign(own, foreign, (path) => isShownAt(zoom, foreign.pathZooms, path));
  const { arcs, isShared } = arcsOfFirst(own.pathType.length, cut(paths));
  return { arcs, shapes: shapesOf(geometry, arcs), isShared };
}

function withForeign(own: Paths, foreign: Paths, isTaken: (path: number) => boolean): Paths {
  const xy = new FloatList(own.xy.length + foreign.xy.length);
  const pathStart = new IntList();
  const pathType = new IntList();
  xy.append(own.xy);
  pathStart.append(own.pathStart);
  pathType.append(own.pathType);
  foreign.pathType.forEach((type, path) => {
    if (!isTaken(path)) return;
    xy.append(foreign.xy.subarray(2 * foreign.pathStart[path], 2 * foreign.pathStart[path + 1]));
    pathStart.push(xy.length / 2);
    pathType.push(type);
  });
  return { xy: xy.view(), pathStart: pathStart.view(), pathType: new Uint8Array(pathType.view()) };
}

/** The arcs that the first so many paths follow, and which of them a later path follows too. */
function arcsOfFirst(pathCount: number, all: Arcs): { arcs: Arcs; isShared: Uint8Array } {
  const pathStart = all.pathStart.subarray(0, pathCount + 1);
  const numbers = new Int32Array(arcCount(all)).fill(-1);
  const xy = new FloatList(all.xy.length);
  const arcStart = new IntList();
  const references = all.references.subarray(0, pathStart[pathCount]).map((reference) => {
    const arc = arcOf(reference);
    if (numbers[arc] < 0) {
      numbers[arc] = arcStart.length;
      arcStart.push(xy.length / 2);
      for (let i = 2 * all.arcStart[arc]; i < 2 * all.arcStart[arc + 1]; i += 2) xy.pushPair(all.xy[i], all.xy[i + 1]);
    }
    return reference < 0 ? ~numbers[arc] : numbers[arc];
  });
  const isShared = new Uint8Array(arcStart.length);
  for (const reference of all.references.subarray(references.length)) {
    if (numbers[arcOf(reference)] >= 0) isShared[numbers[arcOf(reference)]] = 1;
  }
  arcStart.push(xy.length / 2);
  return { arcs: { xy: xy.view(), arcStart: arcStart.view(), pathStart, references }, isShared };
}
