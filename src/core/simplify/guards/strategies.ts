import type { TopologyName } from '../../base/options.ts';
import { anyShortcut } from '../methods/method.ts';
import { consistent } from './consistent.ts';
import { detours } from './detours.ts';
import type { Strategy } from './strategy.ts';

const off: Strategy = { guardOf: () => ({ isSafe: anyShortcut }) };

export const STRATEGIES: Record<TopologyName, Strategy> = { consistent, detours, off };
