import type { Crs } from '../../source/geojson/transform.ts';
import { xToLongitude, yToLatitude } from '../../source/mercator.ts';
import type { Source } from '../../source/source.ts';
import { asShared } from '../../topology/arcs/sheets.ts';
import { keepTJunctions, type OwnSystem } from '../../topology/noding/own-systems.ts';
import type { ProjectionOrCause } from './projection.ts';

/** The systems in which T-junctions are looked for. Snapping takes the place of that search. */
export function ownSystemsAmong(
  systems: Crs[],
  { snap = 0 }: { snap?: number },
  lookUp: ProjectionOrCause,
): OwnSystem[] {
  return (snap > 0 ? [] : systems).flatMap((crs) => {
    const projection = lookUp(crs);
    const inverse = typeof projection === 'string' ? undefined : projection.inverse;
    return inverse ? (x: number, y: number) => inverse(xToLongitude(x), yToLatitude(y)) : [];
  });
}

/** Closes the T-junctions that reprojecting a whole source has opened. Its independent layers are left alone. */
export function withTJunctionsIn(systems: OwnSystem[], source: Source): Source {
  return systems.length > 0 ? { ...source, ...keepTJunctions(asShared(source), systems) } : source;
}
