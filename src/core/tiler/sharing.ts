// The forms in which work crosses between threads. All arrays are on shared memory, so posting one copies no geometry.

import type { Topology, TopologyData } from '../topology/topology.ts';
import { withIndex } from '../topology/topology.ts';
import type { IndexTables } from '../topology/topology-index.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import type { Tiling } from './tiling.ts';

export interface SharedTiling extends Omit<Tiling, 'topology'> {
  topology: TopologyData;
  indexTables: IndexTables;
}

/** It has a topology only where the zoom does not draw the whole one. */
export type SharedZoom = Omit<RoundedZoom, 'topology'> & { own?: TopologyData };

export function shareTiling({
  topology: { index, ...data },
  settings,
  scheme,
  grounds,
  census,
  info,
}: Tiling): SharedTiling {
  return {
    ...onSharedMemory({ topology: data, indexTables: index.tables(), grounds }),
    settings,
    scheme,
    census,
    info,
  };
}

export function openTiling({ topology, indexTables, ...others }: SharedTiling): Tiling {
  return { ...others, topology: withIndex(topology, indexTables) };
}

/** `whole` is the topology of an opened tiling. */
export function shareZoom({ topology, ...rounded }: RoundedZoom, whole: Topology): SharedZoom {
  const { index, ...own } = topology;
  return onSharedMemory({ ...rounded, own: topology === whole ? undefined : own });
}

export function openZoom(shared: SharedZoom, whole: Topology): RoundedZoom {
  const { own, precision, pathStart, stops, blockBoxes, isPlain, isThinned } = shared;
  const { xy, waypoints, stepsPerUnit } = shared.stopCells;
  const stopCells = { xy, waypoints, stepsPerUnit };
  const topology = own ? withIndex(own) : whole;
  // Spelled out, since V8 gives a spread or posted object a new shape each time, and would compile the drawing again for it.
  return { topology, precision, stopCells, pathStart, stops, blockBoxes, isPlain, isThinned };
}

/** A deep copy, but for the arrays that are on shared memory already. An array that comes twice is copied once. */
function onSharedMemory<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((member) => onSharedMemory(member, copies)) as T;
  if (!ArrayBuffer.isView(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, onSharedMemory(member, copies)])) as T;
  }
  if (value.buffer instanceof SharedArrayBuffer) return value;
  if (!copies.has(value)) {
    const buffer = new SharedArrayBuffer(value.byteLength);
    new Uint8Array(buffer).set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    copies.set(value, new (value.constructor as new (buffer: SharedArrayBuffer) => T)(buffer));
  }
  return copies.get(value) as T;
}
