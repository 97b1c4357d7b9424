import { Groups } from '../../base/groups.ts';
import { hasZoom } from '../../base/zoom-set.ts';
import { placeOnCurve } from '../../source/curve.ts';
import { NOBODY } from '../../topology/sides.ts';
import { compare, type Inventory, middleOf, rankOf } from '../inventory/inventory.ts';

/** A square that is drawn in place of several small faces. */
export interface StandIn {
  x: number;
  y: number;
  side: number;
}

/**
 * One zoom's features while it is chosen what to show of them.
 *
 * A unit is a feature, a dissolved group or a cluster, and is named by one of its features. A part is a face with its
 * holes, a run of lines, or a point with its world copies, and is named by one of its paths. It is drawn with the unit
 * of that path.
 */
export class Parts {
  readonly inventory: Inventory;
  readonly zoom: number;
  /** By feature: its unit, or NOBODY if the zoom hides it. */
  readonly units: Int32Array;
  /** By path. */
  readonly isDropped: Uint8Array;
  /** By part: its area or length. */
  readonly sizes: Float64Array;
  /** By part, which is dropped: the square that takes its place, or the part whose square takes it in. */
  readonly standIns = new Map<number, StandIn>();
  readonly takers = new Map<number, number>();
  private readonly groups: Groups;

  constructor(inventory: Inventory, zoom: number) {
    this.inventory = inventory;
    this.zoom = zoom;
    this.units = inventory.featureZooms.map((zooms, feature) => (hasZoom(zooms, zoom) ? feature : NOBODY));
    this.isDropped = new Uint8Array(inventory.hosts.length);
    this.sizes = inventory.sizes.slice();
    this.groups = new Groups(inventory.hosts.length);
    inventory.hosts.forEach((host, path) => {
      if (host !== path) this.join(path, host);
    });
  }

  partOf(path: number): number {
    return this.groups.leaderOf(path);
  }

  pathsOf(part: number): number[] {
    return this.groups.membersOf(part);
  }

  unitOf(path: number): number {
    return this.units[this.inventory.pathFeature[path]];
  }

  isDrawn(part: number): boolean {
    return this.unitOf(part) !== NOBODY && (!this.isDropped[part] || this.standIns.has(part));
  }

  /** Those of a layer and geometry type. */
  drawnParts(layer: number, type: number): number[] {
    const { pathFeature, featureLayer, featureType } = this.inventory;
    const parts: number[] = [];
    pathFeature.forEach((feature, path) => {
      if (featureLayer[feature] !== layer || featureType[feature] !== type) return;
      if (this.partOf(path) === path && this.isDrawn(path)) parts.push(path);
    });
    return parts;
  }

  /** Makes one part of two paths' parts, which the second names. */
  join(path: number, other: number): void {
    const [lesser, greater] = [this.partOf(path), this.partOf(other)];
    if (lesser === greater) return;
    this.groups.join(lesser, greater);
    this.sizes[greater] += this.sizes[lesser];
  }

  drop(part: number): void {
    for (const path of this.pathsOf(part)) this.isDropped[path] = 1;
    this.standIns.delete(part);
  }

  rankOf(path: number): number {
    return rankOf(this.inventory, this.inventory.pathFeature[path]);
  }

  /** Orders parts from the least to the most important: by rank, and then by size. */
  readonly byImportance = (a: number, b: number): number =>
    compare(this.rankOf(a), this.rankOf(b)) || Math.abs(this.sizes[a]) - Math.abs(this.sizes[b]) || a - b;

  /** Those that are near in this order are near in space. */
  alongCurve(paths: number[]): number[] {
    const places = Float64Array.from(paths, (path) => placeOnCurve(...middleOf(this.inventory, path)));
    return [...paths.keys()].sort((a, b) => places[a] - places[b] || paths[a] - paths[b]).map((n) => paths[n]);
  }
}
