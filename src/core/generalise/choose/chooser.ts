import { BoxIndex } from '../../base/box-index.ts';
import { hasZoom } from '../../base/zoom-set.ts';
import { pixelAt } from '../../source/mercator.ts';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import type { Box } from '../../source/world-copies.ts';
import { NOBODY } from '../../topology/sides.ts';
import { AS_IT_IS, type Choice, LEFT_OUT } from './choice.ts';
import { clustersOf, joinClusters } from './clusters.ts';
import { dissolve } from './dissolve.ts';
import type { PointTree } from './gather-points.ts';
import type { Grounds } from './grounds.ts';
import { heirsOf } from './heirs.ts';
import { mergeSmallFaces } from './merge-faces.ts';
import { Parts } from './parts.ts';
import { giveUp } from './thinning.ts';

/** Chooses what one zoom shows: first by the layers' rules, and then giving up more for as long as it is asked to. */
export class Chooser {
  /** Whether anything was given up for a limit on a tile's bytes. */
  isThinned = false;
  private readonly grounds: Grounds;
  private readonly parts: Parts;
  private readonly levels: number[];
  private readonly index: BoxIndex;

  /** `thinnedPoints` are those of the next deeper zoom, which this one must not show either. */
  constructor(grounds: Grounds, zoom: number, thinnedPoints?: Uint8Array) {
    const { inventory, rules, pointTree } = grounds;
    const parts = new Parts(inventory, zoom);
    const pixel = pixelAt(zoom);
    this.grounds = grounds;
    this.parts = parts;
    this.levels = rules.map(({ levels }) => levels.findIndex(({ zooms }) => hasZoom(zooms, zoom)));
    this.index = new BoxIndex(inventory.pathBoxes);

    rules.forEach(({ levels, clusterPixels, spacingPixels, minSquarePixels, minLengthPixels }, layer) => {
      if (this.levels[layer] >= 0) dissolve(parts, layer, levels, this.levels[layer]);
      if (minSquarePixels > 0) mergeSmallFaces(parts, layer, minSquarePixels * pixel * pixel);
      if (minLengthPixels > 0) dropShortLines(parts, layer, minLengthPixels * pixel);
      if (spacingPixels > 0) spacePoints(parts, layer, pointTree);
      if (clusterPixels > 0) joinClusters(parts, layer, pointTree);
    });
    thinnedPoints?.forEach((isThinned, path) => {
      this.isThinned ||= isThinned === 1 && parts.isDrawn(path);
      parts.isDropped[path] |= isThinned;
    });
  }

  /** By path: 1 for a point that is left out, unless a cluster took it in. Nothing if none was for the limit's sake. */
  get thinnedPoints(): Uint8Array | undefined {
    const { inventory, rules } = this.grounds;
    const { pathFeature, featureType, featureLayer } = inventory;
    const isPlainPoint = (f: number): boolean => featureType[f] === POINT && rules[featureLayer[f]].clusterPixels === 0;
    const thinned = this.parts.isDropped.map((isDropped, path) => (isPlainPoint(pathFeature[path]) ? isDropped : 0));
    return this.isThinned && thinned.includes(1) ? thinned : undefined;
  }

  /** Gives up about a share of what a layer has of one geometry type in a box. Returns whether there was any. */
  giveUp([minX, minY, maxX, maxY]: Box, layer: number, type: number, share: number): boolean {
    const { inventory, rules, lastZoomOfHeavyPoints } = this.grounds;
    const { pathFeature, featureLayer, featureType } = inventory;
    if (type === POINT && rules[layer].clusterPixels === 0 && this.parts.zoom > lastZoomOfHeavyPoints) return false;
    // A cluster may be drawn where none of its points is.
    const margin = type === POINT ? rules[layer].clusterPixels * pixelAt(this.parts.zoom) : 0;
    const paths = this.index
      .search(minX - margin, minY - margin, maxX + margin, maxY + margin)
      .filter((path) => featureLayer[pathFeature[path]] === layer && featureType[pathFeature[path]] === type);
    const gave = giveUp(this.parts, paths, type, share, margin > 0);
    this.isThinned ||= gave;
    return gave;
  }

  /** Nothing if every feature is shown as it is, or is hidden by its own zooms. */
  choice(): Choice | undefined {
    const { parts, levels, grounds } = this;
    const { featureLayer, featureType, pathFeature } = grounds.inventory;
    const isDissolved = (feature: number): boolean =>
      levels[featureLayer[feature]] >= 0 && featureType[feature] !== POINT;
    const heirs = this.heirsOfSeveral(isDissolved);
    const unions = this.unions(isDissolved, heirs);
    if (unions.every((union) => union === AS_IT_IS) && heirs.every((heir) => heir === NOBODY)) return undefined;

    const squares = Array.from(parts.standIns, ([part, square]) => ({ ...square, feature: parts.unitOf(part) }));
    const joinsSheets = (union: number, path: number): boolean =>
      union >= 0 && featureType[union] === POLYGON && grounds.isIndependent[featureLayer[pathFeature[path]]];
    return {
      unions,
      heirs,
      isMember: heirs.map((heir, f) => Number(heir !== NOBODY && heir === parts.units[f] && isDissolved(f))),
      levels,
      squares,
      clusters: clustersOf(parts, heirs, grounds.pointTree, grounds.firstClusterId),
      needsNoding: squares.length > 0 || unions.some(joinsSheets),
    };
  }

  /** A feature that has only its own figures needs no summing up, unless it is a group of one. */
  private heirsOfSeveral(isDissolved: (feature: number) => boolean): Int32Array {
    const { rules } = this.grounds;
    const heirs = heirsOf(this.parts, (layer, type) =>
      type === POINT ? rules[layer].clusterPixels > 0 : type === POLYGON && rules[layer].aggregates.length > 0,
    );
    const hasOthers = new Uint8Array(heirs.length);
    heirs.forEach((heir, feature) => {
      if (heir !== NOBODY && (heir !== feature || isDissolved(feature))) hasOthers[heir] = 1;
    });
    return heirs.map((heir) => (heir !== NOBODY && hasOthers[heir] ? heir : NOBODY));
  }

  private unions(isDissolved: (feature: number) => boolean, heirs: Int32Array): Int32Array {
    const { parts } = this;
    const { pathFeature, featureType } = parts.inventory;
    const owners = pathFeature.map((feature, path) => {
      if (parts.units[feature] === NOBODY) return AS_IT_IS;
      const isInCluster = featureType[feature] === POINT && heirs[feature] !== NOBODY;
      return parts.isDropped[path] || isInCluster ? LEFT_OUT : parts.unitOf(parts.partOf(path));
    });
    const isUnion = new Uint8Array(featureType.length);
    owners.forEach((owner, path) => {
      if (owner >= 0 && (owner !== pathFeature[path] || isDissolved(owner))) isUnion[owner] = 1;
    });
    return owners.map((owner) => (owner < 0 || isUnion[owner] ? owner : AS_IT_IS));
  }
}

function dropShortLines(parts: Parts, layer: number, leastLength: number): void {
  for (const line of parts.drawnParts(layer, LINE)) if (parts.sizes[line] < leastLength) parts.drop(line);
}

/** A point's size is for how many more zooms it stays, so that a limit on bytes takes first those that would go anyway. */
function spacePoints(parts: Parts, layer: number, { lastZooms }: PointTree): void {
  for (const point of parts.drawnParts(layer, POINT)) {
    parts.sizes[point] = parts.zoom - lastZooms[point];
    if (parts.sizes[point] <= 0) parts.drop(point);
  }
}
