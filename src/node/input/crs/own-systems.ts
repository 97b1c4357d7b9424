import { xToLongitude, yToLatitude } from '../../../core/source/mercator.ts';
import type { Source } from '../../../core/source/source.ts';
import { asShared } from '../../../core/topology/arcs/sheets.ts';
import { keepTJunctions, type OwnSystem } from '../../../core/topology/noding/own-systems.ts';
import { projectionOf } from './projection.ts';

/** The systems in which a source's T-junctions are looked for. Snapping takes the place of that search. */
export function ownSystemsOf({ systems }: Source, { snap = 0 }: { snap?: number }): OwnSystem[] {
  return (snap > 0 ? [] : systems).flatMap((crs) => {
    const inverse = projectionOf(crs)?.inverse;
    return inverse ? (x: number, y: number) => inverse(xToLongitude(x), yToLatitude(y)) : [];
  });
}

/** Closes the T-junctions that reprojecting a whole source has opened. Its independent layers are left alone. */
export function withOwnTJunctions(source: Source, options: { snap?: number }): Source {
  const systems = ownSystemsOf(source, options);
  return systems.length > 0 ? { ...source, ...keepTJunctions(asShared(source), systems) } : source;
}
