import type { Settings } from '../../base/options.ts';
import { simplifyZoom } from '../../simplify/simplify-zoom.ts';
import type { Topology } from '../../topology/topology.ts';
import type { ObstaclesByZoom } from './foreign-obstacles.ts';
import { obstaclesAt } from './foreign-obstacles.ts';

/** By vertex: bit z is set where simplifying keeps it at zoom z. An arc's first vertex is kept, and need have none. */
export type KeptZooms = Int32Array;

/** Simplifies a piece for each of the zooms. */
export function keptZoomsOf(
  topology: Topology,
  zooms: number[],
  obstacles: ObstaclesByZoom,
  settings: Settings,
): KeptZooms {
  const kept = new Int32Array(topology.arcs.xy.length / 2);
  zooms.forEach((zoom, n) => {
    const { isKept } = simplifyZoom(topology, zoom, settings, { foreign: obstaclesAt(obstacles, n) });
    for (let v = 0; v < kept.length; v++) kept[v] |= isKept[v] << zoom;
  });
  return kept;
}

export function keptAt(zoom: number, kept: KeptZooms): Uint8Array {
  const isKept = new Uint8Array(kept.length);
  for (let v = 0; v < kept.length; v++) isKept[v] = (kept[v] >> zoom) & 1;
  return isKept;
}
