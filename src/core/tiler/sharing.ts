// The forms in which work crosses between threads. All arrays are on shared memory, so posting one copies no geometry.

import type { Topology, TopologyData } from '../topology/topology.ts';
import { withIndex } from '../topology/topology.ts';
import type { IndexTables } from '../topology/topology-index.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import type { Tiling } from './tiler.ts';

export interface SharedTiling extends Omit<Tiling, 'topology'> {
  topology: TopologyData;
  indexTables: IndexTables;
}

/** It has arcs and shapes only where the zoom does not draw those of the whole topology. */
export type SharedZoom = Omit<RoundedZoom, 'topology'> & { own?: Pick<Topology, 'arcs' | 'shapes'> };

export function shareTiling({ topology: { index, ...data }, settings, census, info }: Tiling): SharedTiling {
  return { topology: onSharedMemory(data), indexTables: onSharedMemory(index.tables()), settings, census, info };
}

export function openTiling({ topology, indexTables, ...others }: SharedTiling): Tiling {
  return { ...others, topology: withIndex(topology, indexTables) };
}

/** `whole` is the topology of an opened tiling. */
export function shareZoom({ topology, ...rounded }: RoundedZoom, whole: Topology): SharedZoom {
  const { arcs, shapes } = topology;
  return onSharedMemory({ ...rounded, own: topology === whole ? undefined : { arcs, shapes } });
}

export function openZoom(shared: SharedZoom, whole: Topology): RoundedZoom {
  const { own, precision, pathStart, stops, blockBoxes, isPlain, isThinned } = shared;
  const { xy, waypoints, stepsPerUnit } = shared.stopCells;
  const stopCells = { xy, waypoints, stepsPerUnit };
  const topology = own ? withIndex({ ...whole, ...own }) : whole;
  // Spelled out, since V8 gives a spread or posted object a new shape each time, and would compile the drawing again for it.
  return { topology, precision, stopCells, pathStart, stops, blockBoxes, isPlain, isThinned };
}

/** A deep copy, but for the arrays that are on shared memory already. */
function onSharedMemory<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(onSharedMemory) as T;
  if (!ArrayBuffer.isView(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, onSharedMemory(member)])) as T;
  }
  if (value.buffer instanceof SharedArrayBuffer) return value;
  const buffer = new SharedArrayBuffer(value.byteLength);
  new Uint8Array(buffer).set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  return new (value.constructor as new (buffer: SharedArrayBuffer) => T)(buffer);
}
