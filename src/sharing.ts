// The forms in which work crosses between threads. All arrays are on shared memory, so posting one copies no geometry.
import type { Topology } from './arcs/topology.ts';
import { RunBoxes } from './geometry/run-boxes.ts';
import type { Settings } from './options.ts';
import { StopCells } from './round/routes.ts';
import type { ZoomPaths } from './tile/zoom-paths.ts';
import type { TilesetInfo } from './tileset-info.ts';

/** Posting an object leaves its methods behind, so a shared value must be opened before use. */
export interface SharedTiler {
  topology: Topology;
  settings: Settings;
  info: TilesetInfo;
}

export type SharedZoom = Omit<ZoomPaths, 'topology'>;

export function shareTopology(topology: Topology): Topology {
  return onSharedMemory(topology);
}

export function openTopology(shared: Topology): Topology {
  return { ...shared, shapes: { ...shared.shapes, runBoxes: new RunBoxes(shared.shapes.runBoxes.levels) } };
}

export function shareZoom({ topology: _, ...zoom }: ZoomPaths): SharedZoom {
  return onSharedMemory(zoom);
}

export function openZoom(shared: SharedZoom, topology: Topology): ZoomPaths {
  const { xy, detours, stepsPerUnit } = shared.stopCells;
  const stopCells = new StopCells(xy, detours, stepsPerUnit);
  return { ...shared, topology, stopCells, runBoxes: new RunBoxes(shared.runBoxes.levels) };
}

/** A deep copy, but for the arrays that are on shared memory already. */
export function onSharedMemory<T>(value: T): T {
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
