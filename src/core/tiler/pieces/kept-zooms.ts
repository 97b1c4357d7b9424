import type { Settings } from '../../base/options.ts';
import { precisionAt } from '../../simplify/precision.ts';
import { simplifyZoom } from '../../simplify/simplify-zoom.ts';
import type { Topology } from '../../topology/topology.ts';
import { pointCellsOf } from '../../zoom/point-cells.ts';

/** By vertex: bit z is set where simplifying keeps it at zoom z. An arc's first vertex is kept, and need have none. */
export type KeptZooms = Int32Array;

/** Simplifies a piece, whose topology holds the foreign obstacles, for each zoom with its foreign points. */
export function keptZoomsOf(
  topology: Topology,
  zooms: number[],
  foreignPointCells: Float64Array[],
  settings: Settings,
): KeptZooms {
  const kept = new Int32Array(topology.arcs.xy.length / 2);
  zooms.forEach((zoom, n) => {
    const precision = precisionAt(zoom, settings);
    const pointCells = pointCellsOf(topology, precision.stepsPerUnit, foreignPointCells[n]);
    const { isKept } = simplifyZoom(topology, topology.shapes.drawnArcs, pointCells, precision, settings);
    for (let v = 0; v < kept.length; v++) kept[v] |= isKept[v] << zoom;
  });
  return kept;
}

export function keptAt(zoom: number, kept: KeptZooms): Uint8Array {
  const isKept = new Uint8Array(kept.length);
  for (let v = 0; v < kept.length; v++) isKept[v] = (kept[v] >> zoom) & 1;
  return isKept;
}
