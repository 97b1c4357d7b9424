import { FloatList, IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import type { SourceGeometry } from '../project/source.ts';
import type { Arcs } from './arcs.ts';
import { comparePlaces, findJunctions } from './junctions.ts';
import { type Paths, weld } from './weld.ts';

export function pathsOf({ xy, pathStart, featureStart, featureType }: SourceGeometry): Paths {
  const pathType = new Uint8Array(pathStart.length - 1);
  for (let f = 0; f < featureType.length; f++) pathType.fill(featureType[f], featureStart[f], featureStart[f + 1]);
  return { xy, pathStart, pathType };
}

/**
 * Cuts paths at their junctions and stores each distinct piece once, in linear time. An arc runs from its
 * westward end, so neither the order of the features nor the winding of their rings changes it.
 */
export function cut(paths: Paths): Arcs {
  const mesh = weld(paths);
  const { xy, vertices } = mesh;
  const isJunction = findJunctions(mesh);

  const arcXY = new FloatList(Math.ceil(xy.length * 1.125));
  const arcStart = new IntList();
  const references = new IntList();
  const pathStart = new Int32Array(mesh.pathStart.length);
  // No other arc can begin with the same edge.
  const arcsByFirstEdge = new PairTable(mesh.pathStart.length);
  const chain = new IntList();

  const referenceToChain = (): number => {
    const { data, length } = chain;
    const order = comparePlaces(xy, data[0], data[length - 1]) || comparePlaces(xy, data[1], data[length - 2]);
    const step = order < 0 ? 1 : -1;
    const first = order < 0 ? 0 : length - 1;
    const arc = arcsByFirstEdge.number(data[first], data[first + step]);
    if (arc === arcStart.length) {
      arcStart.push(arcXY.length / 2);
      for (let i = first; i >= 0 && i < length; i += step) arcXY.pushPair(xy[2 * data[i]], xy[2 * data[i] + 1]);
    }
    return order < 0 ? arc : ~arc;
  };

  for (let path = 0; path + 1 < pathStart.length; path++) {
    const first = mesh.pathStart[path];
    const last = mesh.pathStart[path + 1] - 1;
    // A line starts at a junction. A ring is turned until it does.
    let i = first;
    while (i < last && !isJunction[vertices[i]]) i++;
    chain.length = 0;
    for (let steps = first; steps <= last; steps++) {
      chain.push(vertices[i]);
      if (chain.length > 1 && isJunction[vertices[i]]) {
        references.push(referenceToChain());
        chain.length = 0;
        chain.push(vertices[i]);
      }
      i = i === last ? first + 1 : i + 1;
    }
    pathStart[path + 1] = references.length;
  }
  arcStart.push(arcXY.length / 2);
  return {
    arcStart: arcStart.view(),
    xy: arcXY.view(),
    pathStart,
    references: references.view(),
  };
}
