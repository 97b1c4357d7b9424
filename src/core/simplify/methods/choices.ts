import type { MethodName, TopologyName } from '../../base/options.ts';
import { digitalStrip } from './digital-strip.ts';
import { digitalZone } from './digital-zone.ts';
import { douglasPeucker } from './douglas-peucker.ts';
import type { Method } from './method.ts';
import { diffArea, shortestPath, sumArea, sumAreaApprox } from './shortest-path.ts';
import { sleeveMethod } from './sleeve.ts';
import { SHORT_CHAIN } from './zone/fewest-segments.ts';

export const METHODS: Record<MethodName, Method> = {
  'digital-zone': digitalZone,
  'digital-strip': digitalStrip,
  'shortest-path': shortestPath,
  sleeve: sleeveMethod('sleeve'),
  'sleeve-wide': sleeveMethod('sleeve-wide'),
  'sleeve-centred': sleeveMethod('sleeve-centred'),
  'sum-area': sumArea,
  'sum-area-approx': sumAreaApprox,
  'diff-area': diffArea,
  'douglas-peucker': douglasPeucker,
};

/** Whether the method reads `tolerance.area`. */
export function measuresArea(method: MethodName): boolean {
  return method === 'sum-area' || method === 'sum-area-approx' || method === 'diff-area';
}

/** Whether the method writes to `placed`. */
export function movesVertices(method: MethodName): boolean {
  return method === 'sleeve-centred';
}

/** Whether all simplified segments of a zoom are indexed, to be mended or moved with regard for each other. */
export function indexesSegments({ method, topology }: { method: MethodName; topology: TopologyName }): boolean {
  return topology === 'detours' || movesVertices(method);
}

/** The longest chain that is worth searching again as a whole, for each place where the topology refuses a shortcut. */
export function wholeEdgesOf(method: MethodName): number {
  return method === 'digital-zone' ? SHORT_CHAIN : 4096;
}
