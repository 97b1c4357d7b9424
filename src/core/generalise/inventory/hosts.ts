import { BoxIndex } from '../../base/box-index.ts';
import { chainWinding } from '../../base/chains.ts';
import { WORLD } from '../../source/mercator.ts';
import { POINT, POLYGON } from '../../source/source.ts';
import { arcOf } from '../../topology/arcs/arcs.ts';
import type { Topology } from '../../topology/topology.ts';

/** See `Items.hosts`. `areas` are by path. */
export function hostsOf(topology: Topology, areas: Float64Array): Int32Array {
  const { featureStart, pathBoxes } = topology.shapes;
  const hosts = new Int32Array(areas.length).map((_, path) => path);
  topology.featureType.forEach((type, feature) => {
    const [first, end] = [featureStart[feature], featureStart[feature + 1]];
    if (end - first < 2) return;
    if (type === POLYGON) findShells(topology, areas, first, end, hosts);
    if (type !== POINT) return;
    // A point and its copy follow each other, the western first.
    for (let path = first + 1; path < end; path++) {
      const isPair = pathBoxes[4 * path] - pathBoxes[4 * path - 4] === WORLD;
      if (isPair && pathBoxes[4 * path] >= WORLD) hosts[path] = hosts[path - 1];
      else if (isPair) hosts[path - 1] = path;
    }
  });
  return hosts;
}

/** Gives each hole among a feature's rings the smallest shell round it. */
function findShells(topology: Topology, areas: Float64Array, first: number, end: number, hosts: Int32Array): void {
  const { arcs, shapes } = topology;
  const rings = [...hosts.subarray(first, end)];
  const largest = rings.reduce((best, ring) => (areas[ring] > areas[best] ? ring : best));
  const index = new BoxIndex(shapes.pathBoxes.subarray(4 * first, 4 * end));
  for (const hole of rings.filter((ring) => areas[ring] < 0 && ring !== largest)) {
    // No other ring passes the middle of an edge.
    const at = 2 * arcs.arcStart[arcOf(shapes.references[shapes.pathStart[hole]])];
    const [x, y] = [(arcs.xy[at] + arcs.xy[at + 2]) / 2, (arcs.xy[at + 1] + arcs.xy[at + 3]) / 2];
    const shells = index
      .search(x, y, x, y)
      .map((n) => first + n)
      .filter((ring) => areas[ring] > -areas[hole])
      .sort((a, b) => areas[a] - areas[b] || a - b);
    hosts[hole] = shells.find((ring, n) => n === shells.length - 1 || encloses(topology, ring, x, y)) ?? largest;
  }
}

function encloses({ arcs: { xy, arcStart }, shapes }: Topology, ring: number, x: number, y: number): boolean {
  let winding = 0;
  for (const reference of shapes.references.subarray(shapes.pathStart[ring], shapes.pathStart[ring + 1])) {
    const arc = arcOf(reference);
    winding +=
      (reference < 0 ? -1 : 1) * chainWinding(xy, shapes.blockBoxes, arcStart[arc], arcStart[arc + 1] - 1, x, y);
  }
  return winding !== 0;
}
