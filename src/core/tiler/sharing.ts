// The forms in which work crosses between threads. All arrays are on shared memory, so posting one copies no geometry.

import { BlockBoxes } from '../base/block-boxes.ts';
import { whileSharing } from '../base/memory.ts';
import type { Settings } from '../base/options.ts';
import type { SortedPoints } from '../base/point-grid.ts';
import { vertexGridOf } from '../topology/arcs/arcs.ts';
import { type Findings, findingsOf } from '../topology/arcs/findings.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import type { Topology } from '../topology/topology.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { StopCells } from '../zoom/routes.ts';
import type { Census } from './census.ts';
import type { TilesetInfo } from './tileset-info.ts';

/** Posting an object leaves its methods behind, so a shared value must be opened before use. */
export interface SharedTiler {
  topology: Topology & { sortedVertices?: SortedPoints; findings?: Findings };
  settings: Settings;
  census: Census;
  info: TilesetInfo;
}

/** It has arcs and shapes only where the zoom does not draw those of the whole topology. */
export type SharedZoom = Omit<RoundedZoom, 'topology'> & { own: Pick<Topology, 'arcs' | 'shapes'> | undefined };

export function shareTopology(topology: Topology): SharedTiler['topology'] {
  const shared = onSharedMemory(topology);
  // The grid reads the arcs' own coordinates, so one copy serves both.
  const sortedVertices = { ...whileSharing(() => vertexGridOf(topology.arcs).sorted), xy: shared.arcs.xy };
  const findings = whileSharing(() => findingsOf(topology.arcs));
  return onSharedMemory({ ...shared, sortedVertices, findings });
}

export function openTopology({ sortedVertices, findings, ...shared }: SharedTiler['topology']): Topology {
  vertexGridOf(shared.arcs, sortedVertices);
  findingsOf(shared.arcs, findings);
  return { ...shared, shapes: openShapes(shared.shapes) };
}

export function shareZoom({ topology, ...zoom }: RoundedZoom, whole: Topology): SharedZoom {
  const { arcs, shapes } = topology;
  return onSharedMemory({ ...zoom, own: topology === whole ? undefined : { arcs, shapes } });
}

export function openZoom({ own, stopCells, blockBoxes, ...shared }: SharedZoom, whole: Topology): RoundedZoom {
  return {
    topology: own ? { ...whole, arcs: own.arcs, shapes: openShapes(own.shapes) } : whole,
    precision: shared.precision,
    stopCells: new StopCells(stopCells.xy, stopCells.waypoints, stopCells.stepsPerUnit),
    pathStart: shared.pathStart,
    stops: shared.stops,
    blockBoxes: new BlockBoxes(blockBoxes.levels),
    isPlain: shared.isPlain,
    isThinned: shared.isThinned,
  };
}

export function openShapes(shapes: Shapes): Shapes {
  return { ...shapes, blockBoxes: new BlockBoxes(shapes.blockBoxes.levels) };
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
