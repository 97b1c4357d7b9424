import { FloatList, IntList } from '../base/lists.ts';
import { hasZoom } from '../base/zoom-set.ts';
import { POINT, POLYGON } from '../source/source.ts';
import { appendPath, arcCount, arcOf } from './arcs/arcs.ts';
import { cut } from './arcs/cut.ts';
import { cutSheets, type LayeredGeometry } from './arcs/cut-sheets.ts';
import { chainIntoRings } from './arcs/fill-rule.ts';
import { shapesOf } from './arcs/source-shapes.ts';
import type { Paths } from './arcs/weld.ts';
import type { Topology } from './topology.ts';
import { firstDerivedOf, withIndex } from './topology.ts';

/** What one zoom draws of a topology. */
export interface Reshaping {
  /** The features whose shapes a feature is drawn with: itself, none, or the polygons that it has taken in too. */
  membersOf(feature: number): number[];
  keepsPath(path: number): boolean;
}

/** The same features with other shapes. Arcs are cut anew, so that junctions with what is gone cost no vertex. */
export function reshape(topology: Topology, reshaping: Reshaping, foreign?: Paths): Topology {
  const geometry = geometryOf(topology, reshaping);
  const firstDerived = firstDerivedOf(topology);
  const polygonAlong = (feature: number): number | undefined => topology.origins[2 * (feature - firstDerived)];
  const arcs = cutSheets(geometry, { arcsOf: cut, foreign, polygonAlong });
  return withIndex({ ...topology, arcs, shapes: shapesOf(geometry, arcs) });
}

/** The coordinates of the paths that are left. */
export function geometryOf(topology: Topology, { membersOf, keepsPath }: Reshaping): LayeredGeometry {
  const { arcs, shapes, layers, featureLayer, featureType } = topology;
  const xy = new FloatList();
  const pathStart = new IntList();
  const featureStart = new Int32Array(featureType.length + 1);
  const balance = new Int32Array(arcCount(arcs));
  const addPath = (references: ArrayLike<number>, first: number, end: number): void => {
    appendPath(arcs, references, first, end, xy);
    pathStart.push(xy.length / 2);
  };
  pathStart.push(0);

  featureType.forEach((type, feature) => {
    const members = membersOf(feature);
    const paths: number[] = [];
    for (const member of members) {
      for (let p = shapes.featureStart[member]; p < shapes.featureStart[member + 1]; p++)
        if (keepsPath(p)) paths.push(p);
    }
    if (type === POINT) {
      for (const path of paths) xy.pushPair(shapes.pathBoxes[4 * path], shapes.pathBoxes[4 * path + 1]);
      pathStart.push(xy.length / 2);
    } else if (type === POLYGON && members.length > 1) {
      const references = paths.flatMap((p) => [
        ...shapes.references.subarray(shapes.pathStart[p], shapes.pathStart[p + 1]),
      ]);
      const pieces = cancelOpposites(references, balance).map((reference) => ({ references: [reference], ring: 0 }));
      for (const ring of chainIntoRings(arcs, pieces))
        addPath(
          ring.map((piece) => piece.references[0]),
          0,
          ring.length,
        );
    } else for (const path of paths) addPath(shapes.references, shapes.pathStart[path], shapes.pathStart[path + 1]);
    featureStart[feature + 1] = pathStart.length - 1;
  });

  return { layers, featureLayer, featureType, featureStart, pathStart: pathStart.view(), xy: xy.view() };
}

/** `balance` is zero for every arc before and after. */
function cancelOpposites(references: number[], balance: Int32Array): number[] {
  for (const reference of references) balance[arcOf(reference)] += reference < 0 ? -1 : 1;
  return references.filter((reference) => {
    const direction = reference < 0 ? -1 : 1;
    const isLeft = balance[arcOf(reference)] * direction > 0;
    if (isLeft) balance[arcOf(reference)] -= direction;
    return isLeft;
  });
}

export function isShownAt(zoom: number, featureZooms: ArrayLike<number>, feature: number): boolean {
  return hasZoom(featureZooms[feature], zoom);
}

/** Keeps some features whole, and nothing of the others. */
export function keeping(isKept: (feature: number) => boolean): Reshaping {
  return { membersOf: (feature) => (isKept(feature) ? [feature] : []), keepsPath: () => true };
}

export function shownAt(zoom: number, { featureZooms }: Topology): Reshaping {
  return keeping((feature) => isShownAt(zoom, featureZooms, feature));
}

function showsAll(zoom: number, { featureZooms }: Topology): boolean {
  for (let feature = 0; feature < featureZooms.length; feature++) {
    if (!isShownAt(zoom, featureZooms, feature)) return false;
  }
  return true;
}

/** The topology without the features that this zoom does not show. */
export function topologyAt(zoom: number, topology: Topology): Topology {
  return showsAll(zoom, topology) ? topology : reshape(topology, shownAt(zoom, topology));
}
