import { POLYGON } from '../../source/source.ts';
import { NOBODY } from '../../topology/sides.ts';
import { middleOf } from '../inventory/inventory.ts';
import type { Parts } from './parts.ts';

/**
 * By feature: the unit that has its figures, or NOBODY. A unit keeps its own while any of its parts is drawn. Otherwise
 * they go where its largest path went, or if that was dropped and `keepsTotals` says so, to a unit near it.
 */
export function heirsOf(parts: Parts, keepsTotals: (layer: number, type: number) => boolean): Int32Array {
  const { units, inventory } = parts;
  const { sizes, featureLayer, featureType } = inventory;
  const heirs = new Int32Array(units.length).fill(NOBODY);
  const largestPaths = heirs.slice();
  for (let path = 0; path < sizes.length; path++) {
    const unit = parts.unitOf(path);
    if (unit === NOBODY) continue;
    if (parts.partOf(path) === path && parts.isDrawn(path)) heirs[unit] = unit;
    if (largestPaths[unit] === NOBODY || sizes[path] > sizes[largestPaths[unit]]) largestPaths[unit] = path;
  }

  /** By layer and type: the largest path of each unit that has no heir yet. */
  const orphans = new Map<number, number[]>();
  largestPaths.forEach((path, unit) => {
    if (path === NOBODY || heirs[unit] !== NOBODY) return;
    const part = parts.takers.get(parts.partOf(path)) ?? parts.partOf(path);
    if (parts.isDrawn(part)) heirs[unit] = parts.unitOf(part);
    else if (keepsTotals(featureLayer[unit], featureType[unit])) {
      const kind = (POLYGON + 1) * featureLayer[unit] + featureType[unit];
      if (!orphans.has(kind)) orphans.set(kind, []);
      orphans.get(kind)?.push(path);
    }
  });
  for (const paths of orphans.values()) adopt(parts, paths, heirs);
  return units.map((unit) => (unit === NOBODY ? NOBODY : heirs[unit]));
}

/** Gives each orphan to the nearer of the drawn parts before and after it along a curve. */
function adopt(parts: Parts, orphans: number[], heirs: Int32Array): void {
  const { inventory } = parts;
  const first = parts.unitOf(orphans[0]);
  const drawn = new Set(parts.drawnParts(inventory.featureLayer[first], inventory.featureType[first]));
  if (drawn.size === 0) return;
  let before: number | undefined;
  let waiting: number[] = [];
  const settle = (after: number): void => {
    for (const orphan of waiting) {
      const [x, y] = middleOf(inventory, orphan);
      const distanceTo = (part: number): number => {
        const [partX, partY] = middleOf(inventory, part);
        return Math.abs(partX - x) + Math.abs(partY - y);
      };
      heirs[parts.unitOf(orphan)] = parts.unitOf(
        before !== undefined && distanceTo(before) <= distanceTo(after) ? before : after,
      );
    }
    [before, waiting] = [after, []];
  };
  for (const path of parts.alongCurve([...drawn, ...orphans])) {
    if (drawn.has(path)) settle(path);
    else waiting.push(path);
  }
  settle(before as number);
}
