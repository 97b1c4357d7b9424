import type { TopologyName } from '../../options.ts';
import { anyShortcut } from '../method.ts';
import type { Strategy } from '../strategy.ts';
import { consistent } from './consistent.ts';
import { detours } from './detours.ts';

const off: Strategy = { guardOf: () => ({ isSafe: anyShortcut }) };

export const STRATEGIES: Record<TopologyName, Strategy> = { consistent, detours, off };
