import type { Topology } from './arcs/topology.ts';
import { WORLD } from './project/mercator.ts';

/** Roughly how many tiles hold something, for any zoom: those that polygons fill, and those that borders pass. */
export function tileCounter({ arcs: { xy, arcStart }, shapes }: Topology): (zoom: number) => number {
  let length = 0;
  for (let arc = 0; arc + 1 < arcStart.length; arc++) {
    for (let i = 2 * arcStart[arc]; i + 2 < 2 * arcStart[arc + 1]; i += 2) {
      length += Math.abs(xy[i + 2] - xy[i]) + Math.abs(xy[i + 3] - xy[i + 1]);
    }
  }
  const area = shapes.largestRingArea.reduce((sum, ring) => sum + ring, 0);
  return (zoom) => Math.min(4 ** zoom, 1 + (area / WORLD / WORLD) * 4 ** zoom + (length / WORLD) * 2 ** zoom);
}
