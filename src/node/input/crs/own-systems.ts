import { ownSystemsAmong, withTJunctionsIn } from '../../../core/input/crs/own-systems.ts';
import type { Source } from '../../../core/source/source.ts';
import type { OwnSystem } from '../../../core/topology/noding/own-systems.ts';
import { lookUpProjection } from './geodesy.ts';

export function ownSystemsOf({ systems }: Source, options: { snap?: number }): OwnSystem[] {
  return ownSystemsAmong(systems, options, lookUpProjection);
}

export function withOwnTJunctions(source: Source, options: { snap?: number }): Source {
  return withTJunctionsIn(ownSystemsOf(source, options), source);
}
