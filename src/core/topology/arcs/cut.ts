import { IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { SourceGeometry } from '../../source/source.ts';
import type { Arcs } from './arcs.ts';
import { comparePlaces, findJunctions } from './junctions.ts';
import { type Mesh, type Paths, weld } from './weld.ts';

export function pathsOf({ xy, pathStart, featureStart, featureType }: SourceGeometry): Paths {
  const pathType = new Uint8Array(pathStart.length - 1);
  for (let f = 0; f < featureType.length; f++) {
    for (let path = featureStart[f]; path < featureStart[f + 1]; path++) pathType[path] = featureType[f];
  }
  return { xy, pathStart, pathType };
}

/**
 * Cuts paths at their junctions and stores each distinct piece once, in linear time. An arc runs from its
 * westward end, so neither the order of the features nor the winding of their rings changes it.
 */
export function cut(paths: Paths): Arcs {
  const cutter = new Cutter(weld(paths));
  const pathStart = new Int32Array(paths.pathStart.length);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    cutter.cutPath(path);
    pathStart[path + 1] = cutter.references.length;
  }
  return { arcStart: cutter.arcStart.view(), xy: cutter.copyArcs(), pathStart, references: cutter.references.view() };
}

/** A piece of a path is given by two indices into the mesh's vertices. Past a ring's last, they go round again. */
class Cutter {
  readonly arcStart = new IntList();
  readonly references = new IntList();
  private readonly mesh: Mesh;
  private readonly isJunction: Uint8Array;
  /** By arc: the path that first follows it, and the index of its start there; inverted if it runs backwards. */
  private readonly origins = new IntList();
  /** No two arcs begin with the same edge. */
  private readonly firstEdges = new PairTable();
  private readonly arcsByFirstEdge = new IntList();

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.isJunction = findJunctions(mesh);
    this.arcStart.push(0);
  }

  cutPath(path: number): void {
    const { isJunction } = this;
    const { vertices, pathStart } = this.mesh;
    const first = pathStart[path];
    const last = pathStart[path + 1] - 1;
    // A line starts at a junction. A ring is turned until it does.
    let from = first;
    while (from < last && !isJunction[vertices[from]]) from++;
    for (let to = from + 1, end = from + last - first; to <= end; to++) {
      if (!isJunction[vertices[to > last ? to - last + first : to]]) continue;
      this.references.push(this.referenceTo(path, from, to));
      from = to;
    }
  }

  copyArcs(): Float64Array {
    const starts = this.arcStart.view();
    const arcXY = new Float64Array(2 * starts[starts.length - 1]);
    for (let arc = 0; arc + 1 < starts.length; arc++) this.copyArc(arc, arcXY);
    return arcXY;
  }

  private copyArc(arc: number, arcXY: Float64Array): void {
    const { xy, vertices, pathStart } = this.mesh;
    const path = this.origins.data[2 * arc];
    const origin = this.origins.data[2 * arc + 1];
    const first = pathStart[path];
    const last = pathStart[path + 1] - 1;
    const step = origin < 0 ? -1 : 1;
    const end = this.arcStart.data[arc + 1];
    for (let v = this.arcStart.data[arc], i = origin < 0 ? ~origin : origin; v < end; v++, i += step) {
      const vertex = vertices[i > last ? i - last + first : i];
      arcXY[2 * v] = xy[2 * vertex];
      arcXY[2 * v + 1] = xy[2 * vertex + 1];
    }
  }

  private referenceTo(path: number, from: number, to: number): number {
    const { arcStart, arcsByFirstEdge } = this;
    const { xy, isRepeated } = this.mesh;
    const start = this.vertexAt(path, from);
    const end = this.vertexAt(path, to);
    const afterStart = this.vertexAt(path, from + 1);
    const beforeEnd = this.vertexAt(path, to - 1);
    const isForwards = (comparePlaces(xy, start, end) || comparePlaces(xy, afterStart, beforeEnd)) < 0;
    const second = isForwards ? afterStart : beforeEnd;

    let arc = arcStart.length - 1;
    if (isRepeated[second] || to === from + 1) {
      const edge = this.firstEdges.number(isForwards ? start : end, second);
      if (edge === arcsByFirstEdge.length) arcsByFirstEdge.push(arc);
      arc = arcsByFirstEdge.data[edge];
    }
    if (arc === arcStart.length - 1) {
      arcStart.push(arcStart.data[arc] + to - from + 1);
      this.origins.pushPair(path, isForwards ? from : ~to);
    }
    return isForwards ? arc : ~arc;
  }

  private vertexAt(path: number, index: number): number {
    const { vertices, pathStart } = this.mesh;
    const last = pathStart[path + 1] - 1;
    return vertices[index > last ? index - last + pathStart[path] : index];
  }
}
