import type { MethodName, TopologyName } from '../options.ts';
import type { Method } from './method.ts';
import { digitalZone } from './methods/digital-zone.ts';
import { douglasPeucker } from './methods/douglas-peucker.ts';
import type { Strategy } from './strategy.ts';
import { consistent } from './topology/consistent.ts';

export const METHODS = { 'digital-zone': digitalZone, 'douglas-peucker': douglasPeucker } as Record<MethodName, Method>;

/** Whether the method writes to `placed`. */
export function movesVertices(method: MethodName): boolean {
  return method === 'sleeve-centred';
}

export const STRATEGIES = { consistent } as Record<TopologyName, Strategy>;
