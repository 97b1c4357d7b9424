import type { FigureRules } from '../../base/figure-rules.ts';
import { FloatList } from '../../base/lists.ts';
import type { Settings } from '../../base/options.ts';
import { PairTable } from '../../base/pair-table.ts';
import { MAX_ZOOM } from '../../base/zoom-set.ts';
import { WORLD } from '../../source/mercator.ts';
import { POINT } from '../../source/source.ts';
import type { Inventory } from '../inventory/inventory.ts';
import { gatherPoints, type PointTree } from './gather-points.ts';

/** Points that cannot take this share of the limit on a tile's bytes are not thinned for it. */
const HEAVY_SHARE = 1 / 4;
/** A point's place, its id, and the heads of its messages. */
const MOST_POINT_BYTES = 24;

/** What every zoom's choice is made from. */
export interface Grounds {
  inventory: Inventory;
  pointTree: PointTree;
  /** By layer. */
  rules: FigureRules[];
  isIndependent: boolean[];
  firstClusterId: number;
  /** Points are thinned for the limit up to this zoom, or never if it is -1. */
  lastZoomOfHeavyPoints: number;
}

export function groundsOf(
  inventory: Inventory,
  { layers, rules, firstClusterId }: Pick<Grounds, 'rules' | 'firstClusterId'> & { layers: { independent?: true }[] },
  settings: Settings,
): Grounds {
  let zoom = settings.minZoom;
  while (zoom <= MAX_ZOOM && hasHeavyPoints(inventory, rules, zoom, settings)) zoom++;
  const isIndependent = layers.map(({ independent }) => independent === true);
  const pointTree = gatherPoints(inventory, rules, settings);
  return { inventory, pointTree, rules, isIndependent, firstClusterId, lastZoomOfHeavyPoints: zoom - 1 };
}

/**
 * Whether a zoom must know which points the next one gives up, so as not to show them. That is never so of the deep zooms
 * of sparse points, which spares a shallow tile the wait for all of them.
 */
export function waitsForNextZoom(grounds: Grounds | undefined, zoom: number, { maxZoom }: Settings): boolean {
  return grounds !== undefined && zoom < Math.min(grounds.lastZoomOfHeavyPoints, maxZoom);
}

function hasHeavyPoints(inventory: Inventory, rules: FigureRules[], zoom: number, settings: Settings): boolean {
  const { pathFeature, featureType, featureLayer, pathBoxes, bytes } = inventory;
  const tileOf = (coordinate: number, side: number): number =>
    Math.floor((coordinate / WORLD) * 2 ** zoom + (side * settings.buffer) / settings.extent);
  const tiles = new PairTable();
  const sums = new FloatList();
  for (let path = 0; bytes.length > 0 && path < pathFeature.length; path++) {
    const feature = pathFeature[path];
    if (featureType[feature] !== POINT || rules[featureLayer[feature]].clusterPixels > 0) continue;
    for (let x = tileOf(pathBoxes[4 * path], -1); x <= tileOf(pathBoxes[4 * path], 1); x++) {
      for (let y = tileOf(pathBoxes[4 * path + 1], -1); y <= tileOf(pathBoxes[4 * path + 1], 1); y++) {
        const tile = tiles.number(x, y);
        if (tile === sums.length) sums.push(0);
        sums.data[tile] += MOST_POINT_BYTES + bytes[feature];
        if (sums.data[tile] > HEAVY_SHARE * settings.maxTileBytes) return true;
      }
    }
  }
  return false;
}
