import type { MethodName, TopologyName } from '../options.ts';
import type { Method } from './method.ts';
import { digitalZone } from './methods/digital-zone.ts';
import type { Strategy } from './strategy.ts';
import { consistent } from './topology/consistent.ts';

export const METHODS: Record<MethodName, Method> = { 'digital-zone': digitalZone };

export const STRATEGIES: Record<TopologyName, Strategy> = { consistent };
