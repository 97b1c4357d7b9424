// MapLibre's options for clusters, as the core's.

import type { FigureOptions } from '../src/core/base/figure-rules.ts';
import { isRecord, refuse, shown } from '../src/core/base/option-kinds.ts';
import type { FeatureOptions } from '../src/core/source/features/options.ts';

export interface ClusterOptions {
  /** Whether points are clustered, or within how many pixels. */
  cluster?: boolean | number;
  /** In pixels, for `cluster: true`. Default 50. */
  clusterRadius?: number;
  /** Only 2 is offered. */
  clusterMinPoints?: number;
  /** A cluster's properties, as `{ sum: ['+', ['get', 'value']] }`. The operator is `+`, `min` or `max`. */
  clusterProperties?: Readonly<Record<string, unknown>>;
}

type CoreOptions = Pick<FigureOptions & FeatureOptions, 'cluster' | 'clusterMaxZoom' | 'aggregate' | 'set'>;
type Given = ClusterOptions & Omit<CoreOptions, 'cluster'> & { maxZoom?: number };

/** MapLibre's defaults. */
const RADIUS_PIXELS = 50;
const LAST_CLUSTER_ZOOM = 17;

const OPERATIONS: ReadonlyMap<unknown, string> = new Map(Object.entries({ '+': 'sum', min: 'min', max: 'max' }));

export function coreClusterOptions(options: Given): CoreOptions {
  const { cluster, clusterRadius = RADIUS_PIXELS, clusterMinPoints = 2, clusterProperties = {} } = options;
  let { clusterMaxZoom, aggregate, set } = options;
  if (clusterMinPoints !== 2) refuse('clusterMinPoints', clusterMinPoints, '2, as any two points may form a cluster');
  if (!(Number.isFinite(clusterRadius) && clusterRadius >= 0)) {
    refuse('clusterRadius', clusterRadius, 'a number of pixels, 0 or more');
  }
  if (cluster && cluster !== true && options.clusterRadius !== undefined) {
    refuse('cluster', cluster, 'true where clusterRadius is given');
  }
  if (!isRecord(clusterProperties)) refuse('clusterProperties', shown(clusterProperties), 'an object by name');
  if (cluster === true && options.maxZoom === undefined) clusterMaxZoom ??= LAST_CLUSTER_ZOOM;

  // As in MapLibre, these rest while `cluster` is off.
  for (const [name, rule] of Object.entries(cluster ? clusterProperties : {})) {
    const [operation, value] = parseRule(name, rule);
    aggregate = Array.isArray(aggregate) ? [...aggregate, `${name}:${operation}`] : { ...aggregate, [name]: operation };
    if (isSame(value, ['get', name])) continue;
    set = Array.isArray(set) ? [...set, `${name}=${JSON.stringify(value)}`] : { ...set, [name]: value };
  }
  return {
    cluster: cluster === true ? clusterRadius : cluster === false ? undefined : cluster,
    clusterMaxZoom,
    aggregate,
    set,
  };
}

/** The operator may be written out, as in `['+', ['accumulated'], ['get', name]]`. */
function parseRule(name: string, rule: unknown): [operation: string, value: unknown] {
  const [reducer, value] = Array.isArray(rule) && rule.length === 2 ? rule : [];
  const operands = [['accumulated'], ['get', name]];
  const isWrittenOut =
    Array.isArray(reducer) && [operands, operands.toReversed()].some((pair) => isSame(reducer.slice(1), pair));
  const operation = OPERATIONS.get(isWrittenOut ? reducer[0] : reducer);
  const expected = 'like ["+",["get","value"]], with +, min or max; for other figures, use aggregate and set';
  return operation ? [operation, value] : refuse(`"${name}" of clusterProperties`, shown(rule), expected);
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
