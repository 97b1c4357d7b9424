import type { FigureRules } from '../../base/figure-rules.ts';
import { IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { hasZoom } from '../../base/zoom-set.ts';
import { pixelAt } from '../../source/mercator.ts';
import { POINT } from '../../source/source.ts';
import { compare, type Items } from '../inventory/inventory.ts';

/** How points give way to others as the zoom falls. A point that has given way stays so at all shallower zooms. */
export interface PointTree {
  /** By path: the deepest zoom at which it has given way, or -1. */
  lastZooms: Int8Array;
  /** By path: the point that it gave way to. */
  parents: Int32Array;
}

/** The points that are left at a zoom, the most important first. */
interface Survivors {
  paths: Int32Array;
  xy: Float64Array;
  weights: Float64Array;
  zooms: Int32Array;
}

/**
 * Clusters or spaces the points of each layer, from the zoom before the last down to the first. At each, the points that
 * are left take turns by rank, and each takes in the later ones within the radius. A cluster then moves to its members'
 * centre. It takes O(n) for each zoom, since points that both stay are a radius apart.
 */
export function gatherPoints(
  items: Items,
  rules: FigureRules[],
  { minZoom, maxZoom }: { minZoom: number; maxZoom: number },
): PointTree {
  const gathers = ({ clusterPixels, spacingPixels }: FigureRules): boolean => clusterPixels + spacingPixels > 0;
  const pathCount = rules.some(gathers) ? items.pathFeature.length : 0;
  const tree = { lastZooms: new Int8Array(pathCount).fill(-1), parents: new Int32Array(pathCount) };
  rules.forEach(({ clusterPixels, spacingPixels, lastClusterZoom }, layer) => {
    if (!gathers(rules[layer])) return;
    let survivors = pointsOfLayer(items, layer, clusterPixels > 0);
    const lastZoom = Math.min(maxZoom - 1, clusterPixels > 0 ? lastClusterZoom : maxZoom);
    for (let zoom = lastZoom; zoom >= minZoom; zoom--) {
      survivors = gatherAt(zoom, (clusterPixels || spacingPixels) * pixelAt(zoom), clusterPixels > 0, survivors, tree);
    }
  });
  return tree;
}

/** A feature of several points is clustered as one, at its first. */
export function clusteredPathOf({ featureStart, hosts }: Items, feature: number): number {
  return hosts[featureStart[feature]];
}

function pointsOfLayer(items: Items, layer: number, isClustered: boolean): Survivors {
  const { pathFeature, featureLayer, featureType, featureZooms, pathBoxes, hosts, ranks } = items;
  const found = new IntList();
  pathFeature.forEach((feature, path) => {
    if (featureLayer[feature] !== layer || featureType[feature] !== POINT) return;
    if (path === (isClustered ? clusteredPathOf(items, feature) : hosts[path])) found.push(path);
  });
  const paths = found.view();
  if (ranks.length > 0) paths.sort((a, b) => compare(ranks[pathFeature[b]], ranks[pathFeature[a]]) || a - b);
  return {
    paths,
    xy: new Float64Array(2 * paths.length).map((_, i) => pathBoxes[4 * paths[i >> 1] + (i & 1)]),
    weights: new Float64Array(paths.length).fill(1),
    zooms: paths.map((path) => featureZooms[pathFeature[path]]),
  };
}

/** A point gives way to the first of the earlier survivors that is in reach. The lists are shortened in place. */
function gatherAt(zoom: number, radius: number, moves: boolean, points: Survivors, tree: PointTree): Survivors {
  const { paths, xy, weights, zooms } = points;
  const seeds = new SeedGrid(paths.length, radius);
  let count = 0;
  for (let n = 0; n < paths.length; n++) {
    const x = xy[2 * n];
    const y = xy[2 * n + 1];
    const isShown = hasZoom(zooms[n], zoom);
    const seed = isShown ? seeds.firstNear(x, y) : -1;
    if (seed < 0) {
      if (isShown) seeds.add(count, x, y);
      paths[count] = paths[n];
      weights[count] = weights[n];
      zooms[count] = zooms[n];
      xy[2 * count] = x;
      xy[2 * count++ + 1] = y;
      continue;
    }
    tree.lastZooms[paths[n]] = zoom;
    tree.parents[paths[n]] = paths[seed];
    if (!moves) continue;
    zooms[seed] |= zooms[n];
    weights[seed] += weights[n];
    xy[2 * seed] += ((x - xy[2 * seed]) * weights[n]) / weights[seed];
    xy[2 * seed + 1] += ((y - xy[2 * seed + 1]) * weights[n]) / weights[seed];
  }
  return { ...points, paths: paths.subarray(0, count) };
}

/** Points in cells two radii wide, so that a circle meets four cells at most. */
class SeedGrid {
  private readonly radius: number;
  private readonly cells: PairTable;
  /** By cell: its latest seed. By seed: the one before it in its cell, or -1. */
  private readonly latest: Int32Array;
  private readonly earlier: Int32Array;
  private readonly xy: Float64Array;

  constructor(capacity: number, radius: number) {
    this.radius = radius;
    this.cells = new PairTable(capacity);
    this.latest = new Int32Array(capacity).fill(-1);
    this.earlier = new Int32Array(capacity);
    this.xy = new Float64Array(2 * capacity);
  }

  add(seed: number, x: number, y: number): void {
    const cell = this.cells.number(this.cellOf(x), this.cellOf(y));
    this.earlier[seed] = this.latest[cell];
    this.latest[cell] = seed;
    this.xy[2 * seed] = x;
    this.xy[2 * seed + 1] = y;
  }

  /** The lowest seed within the radius, or -1. */
  firstNear(x: number, y: number): number {
    const { radius, xy, earlier } = this;
    const column = this.cellOf(x - radius);
    const row = this.cellOf(y - radius);
    let first = -1;
    for (let n = 0; n < 4; n++) {
      const cell = this.cells.find(column + (n & 1), row + (n >> 1));
      for (let seed = cell < 0 ? -1 : this.latest[cell]; seed >= 0; seed = earlier[seed]) {
        const dx = xy[2 * seed] - x;
        const dy = xy[2 * seed + 1] - y;
        if (dx * dx + dy * dy <= radius * radius && (first < 0 || seed < first)) first = seed;
      }
    }
    return first;
  }

  private cellOf(coordinate: number): number {
    return Math.floor(coordinate / (2 * this.radius));
  }
}
