import { Groups } from '../base/groups.ts';
import { placeOnCurve } from '../source/curve.ts';
import { LINE, POINT, POLYGON } from '../source/source.ts';
import { type Arcs, arcCount, arcOf } from '../topology/arcs/arcs.ts';
import { ringArea } from '../topology/arcs/measures.ts';
import type { Reshaping } from '../topology/reshape.ts';
import { NOBODY, Sides } from '../topology/sides.ts';
import { firstDerivedOf, type Topology } from '../topology/topology.ts';

/**
 * What one zoom gives up so that its tiles fit. Each choice is made for the whole zoom, so it is the same on both
 * sides of a tile edge, and a polygon with a neighbour is merged into it, so a coverage gets no hole.
 */
export class Thinning implements Reshaping {
  private readonly topology: Topology;
  /** Polygons that are drawn as one, with their leader's id and properties. */
  private readonly merged: Groups;
  /** By leader. */
  private readonly area: Float64Array;
  private readonly isDropped: Uint8Array;
  /** The arcs of dropped rings as "feature,arc", where there are borders to drop with them. */
  private readonly droppedArcs = new Set<string>();
  private readonly arcLength: Float64Array;
  private readonly sidesByLayer = new Map<number, Sides>();
  private readonly firstDerived: number;

  constructor(topology: Topology) {
    const { arcs, shapes, featureType } = topology;
    this.topology = topology;
    this.merged = new Groups(featureType.length);
    this.area = new Float64Array(featureType.length);
    this.isDropped = new Uint8Array(shapes.pathFeature.length);
    this.arcLength = arcLengths(arcs);
    this.firstDerived = firstDerivedOf(topology);
    shapes.pathFeature.forEach((feature, path) => {
      if (featureType[feature] === POLYGON) this.area[feature] += this.areaOf(path);
    });
  }

  readonly membersOf = (feature: number): number[] => {
    const { merged, topology } = this;
    if (feature < this.firstDerived) return merged.leaderOf(feature) === feature ? merged.membersOf(feature) : [];
    const [own, other] = topology.origins.subarray(2 * (feature - this.firstDerived));
    const isLabel = topology.featureType[feature] === POINT;
    const isGone = isLabel
      ? merged.leaderOf(own) !== own
      : other !== NOBODY && merged.leaderOf(own) === merged.leaderOf(other);
    return isGone ? [] : [feature];
  };

  readonly keepsPath = (path: number): boolean => {
    const { shapes, featureType, origins } = this.topology;
    const feature = shapes.pathFeature[path];
    if (feature < this.firstDerived || featureType[feature] === POINT) return !this.isDropped[path];
    // A border goes with its ring.
    const reference = shapes.references[shapes.pathStart[path]];
    return !this.droppedArcs.has(`${origins[2 * (feature - this.firstDerived)]},${arcOf(reference)}`);
  };

  /** Gives up about this share of some paths, all of one layer and type. Returns whether there was any to give. */
  giveUp(given: number[], type: number, share: number): boolean {
    const paths = given.filter((path) => !this.isDropped[path]);
    if (type === POINT) return this.thinPoints(paths, share);
    if (type === LINE) {
      const shortest = least(paths, share, (path) => this.lengthOf(path));
      for (const path of shortest) this.isDropped[path] = 1;
      return shortest.length > 0;
    }
    return this.mergeFaces(paths, share);
  }

  /** Drops every so many along a space-filling curve, so that dense places stay denser than sparse ones. */
  private thinPoints(paths: number[], share: number): boolean {
    const { pathBoxes } = this.topology.shapes;
    least(paths, 1, (path) => placeOnCurve(pathBoxes[4 * path], pathBoxes[4 * path + 1])).forEach((path, n) => {
      if (Math.ceil((n + 1) * share) > Math.ceil(n * share)) this.isDropped[path] = 1;
    });
    return paths.length > 0;
  }

  /** The faces are each polygon, and each lesser ring that has no neighbour. The largest of them always stays. */
  private mergeFaces(paths: number[], share: number): boolean {
    const { shapes } = this.topology;
    const leaders = new Set(paths.map((path) => this.merged.leaderOf(shapes.pathFeature[path])));
    const islets = paths.filter((path) => this.isIslet(path));
    const faces = [...leaders, ...islets.map((path) => ~path)];
    const sizeOf = (face: number): number => (face < 0 ? Math.abs(this.areaOf(~face)) : this.area[face]);
    const smallest = least(faces, share, sizeOf).slice(0, faces.length - 1);
    const isletAreas = new Map<number, number>();
    for (const face of smallest) {
      if (face >= 0) {
        // One that has taken in a smaller one meanwhile is still merged, and one that was taken in is done.
        if (this.merged.leaderOf(face) === face) this.mergeOrDrop(face);
      } else
        isletAreas.set(
          shapes.pathFeature[~face],
          Math.max(isletAreas.get(shapes.pathFeature[~face]) ?? 0, Math.abs(this.areaOf(~face))),
        );
    }
    let hasChanged = smallest.some((face) => face >= 0);
    for (const [feature, area] of isletAreas) hasChanged = this.dropIslets(feature, area) || hasChanged;
    return hasChanged;
  }

  /** Merges a polygon into the neighbour with which it has the longest border. One with no neighbour is dropped. */
  private mergeOrDrop(leader: number): void {
    const sides = this.sidesOf(leader);
    const paths = this.merged.membersOf(leader).flatMap((member) => this.pathsOf(member));
    const borders = new Map<number, number>();
    for (const reference of paths.flatMap((path) => [...this.referencesOf(path)])) {
      const across = sides.along(~reference);
      const neighbour = across === NOBODY ? leader : this.merged.leaderOf(across);
      if (neighbour !== leader)
        borders.set(neighbour, (borders.get(neighbour) ?? 0) + this.arcLength[arcOf(reference)]);
    }
    if (borders.size === 0) {
      for (const path of paths) this.dropRing(path);
      return;
    }
    const [neighbour] = [...borders].reduce((best, other) => (other[1] > best[1] ? other : best));
    // The larger of the two gives its name to both.
    const [lesser, greater] = this.area[leader] > this.area[neighbour] ? [neighbour, leader] : [leader, neighbour];
    this.merged.join(lesser, greater);
    this.area[greater] += this.area[lesser];
  }

  /**
   * Drops all of a feature's lone rings up to an area, wherever they are, so that no hole outlives its shell. A ring
   * with a neighbour must stay, and so must all larger ones, since one of them may be its shell.
   */
  private dropIslets(feature: number, largest: number): boolean {
    const rings = least(this.pathsOf(feature), 1, (path) => Math.abs(this.areaOf(path)));
    let dropped = 0;
    for (const ring of rings) {
      if (Math.abs(this.areaOf(ring)) > largest || !this.isIslet(ring)) break;
      this.dropRing(ring);
      dropped++;
    }
    return dropped > 0;
  }

  private dropRing(path: number): void {
    this.isDropped[path] = 1;
    const feature = this.topology.shapes.pathFeature[path];
    if (this.topology.origins.length === 0) return;
    for (const reference of this.referencesOf(path)) this.droppedArcs.add(`${feature},${arcOf(reference)}`);
  }

  private isIslet(path: number): boolean {
    const { shapes } = this.topology;
    const feature = shapes.pathFeature[path];
    if (Math.abs(this.areaOf(path)) >= shapes.largestRingArea[feature]) return false;
    const sides = this.sidesOf(feature);
    return this.referencesOf(path).every((reference) => sides.along(~reference) === NOBODY);
  }

  private sidesOf(feature: number): Sides {
    const { featureLayer } = this.topology;
    const layer = featureLayer[feature];
    const sides = this.sidesByLayer.get(layer) ?? new Sides(this.topology, (other) => featureLayer[other] === layer);
    this.sidesByLayer.set(layer, sides);
    return sides;
  }

  /** Those that are not dropped. */
  private pathsOf(feature: number): number[] {
    const { featureStart } = this.topology.shapes;
    const paths: number[] = [];
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++)
      if (!this.isDropped[path]) paths.push(path);
    return paths;
  }

  private referencesOf(path: number): Int32Array {
    const { references, pathStart } = this.topology.shapes;
    return references.subarray(pathStart[path], pathStart[path + 1]);
  }

  private areaOf(path: number): number {
    const { arcs, shapes } = this.topology;
    return ringArea(arcs, shapes, shapes.references, shapes.pathStart[path], shapes.pathStart[path + 1]);
  }

  private lengthOf(path: number): number {
    return this.referencesOf(path).reduce((sum, reference) => sum + this.arcLength[arcOf(reference)], 0);
  }
}

/** This share of the items, rounded up: those of least size, least first. Ties go by the items' own order. */
function least(items: number[], share: number, sizeOf: (item: number) => number): number[] {
  const sizes = Float64Array.from(items, sizeOf);
  const order = [...items.keys()].sort((a, b) => sizes[a] - sizes[b] || items[a] - items[b]);
  return order.slice(0, Math.ceil(share * items.length)).map((n) => items[n]);
}

function arcLengths(arcs: Arcs): Float64Array {
  const { xy, arcStart } = arcs;
  const lengths = new Float64Array(arcCount(arcs));
  for (let arc = 0; arc < lengths.length; arc++) {
    for (let i = 2 * arcStart[arc]; i + 2 < 2 * arcStart[arc + 1]; i += 2) {
      const dx = xy[i + 2] - xy[i];
      const dy = xy[i + 3] - xy[i + 1];
      lengths[arc] += Math.sqrt(dx * dx + dy * dy);
    }
  }
  return lengths;
}
