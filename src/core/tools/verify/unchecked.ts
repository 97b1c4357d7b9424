// What the figure options leave unchecked.

import { LINE, POINT, POLYGON, type Source } from '../../source/source.ts';
import { POINTS, type PromisePoint, type Total, type UncheckedLayer, type ZoomReport } from './checks/report.ts';
import { remember } from './measure/collections.ts';
import type { Leeway } from './source/leeway.ts';

const IN_PART: Record<number, PromisePoint[]> = {
  [POINT]: ['Nothing vanishes'],
  [LINE]: ['Accurate', 'Shared', 'Untangled', 'Nothing vanishes'],
  [POLYGON]: ['Accurate', 'Shared', 'Untangled', 'Points stay', 'Nothing vanishes'],
};

export function uncheckedAt(zoom: number, { layers }: Source, leeways: Leeway[], totals: Total[]): UncheckedLayer[] {
  const loosened = leeways.filter(({ isThinned, minArea }) => isThinned || minArea > 0);
  const unsure = totals.filter(({ tiles }) => !tiles || tiles[0] !== tiles[1]);
  return combined([
    ...loosened.map(({ layer, type, isThinned }): UncheckedLayer => {
      return {
        layer: layers[layer].name,
        reason: isThinned ? 'thinned' : 'merged',
        points: IN_PART[type],
        zooms: [zoom],
      };
    }),
    ...unsure.map(({ layer, tiles }): UncheckedLayer => {
      return { layer, reason: tiles ? 'ambiguous' : 'uncounted', points: ['Totals'], zooms: [zoom] };
    }),
  ]);
}

export function uncheckedAtAny(zooms: ZoomReport[]): UncheckedLayer[] {
  return combined(zooms.flatMap(({ unchecked }) => unchecked));
}

/** One entry for each layer and reason. */
function combined(entries: UncheckedLayer[]): UncheckedLayer[] {
  const all = new Map<string, UncheckedLayer>();
  for (const { layer, reason, points, zooms = [] } of entries) {
    const entry = remember(all, `${reason} ${layer}`, () => ({ layer, reason, points, zooms }));
    entry.points = POINTS.filter((point) => points.includes(point) || entry.points.includes(point));
    entry.zooms = [...new Set([...(entry.zooms ?? []), ...zooms])];
  }
  return [...all.values()];
}
