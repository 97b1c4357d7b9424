import { POINT } from '../../source/source.ts';
import { NOBODY } from '../../topology/sides.ts';
import type { Cluster } from './choice.ts';
import { clusteredPathOf, type PointTree } from './gather-points.ts';
import type { Parts } from './parts.ts';

/** An id has room for any zoom below this. */
export const ZOOMS_IN_ID = 32;

/** Makes a unit and a part of each of a layer's clusters. The part's size is the number of its other points. */
export function joinClusters(parts: Parts, layer: number, { lastZooms, parents }: PointTree): void {
  const { units, inventory, zoom } = parts;
  const { featureLayer, featureType, featureStart, pathFeature } = inventory;
  /** For the clusters whose first point this zoom hides. */
  const substitutes = new Map<number, number>();
  for (let feature = 0; feature < units.length; feature++) {
    if (featureLayer[feature] !== layer || featureType[feature] !== POINT || units[feature] === NOBODY) continue;
    const own = clusteredPathOf(inventory, feature);
    let root = own;
    while (lastZooms[root] >= zoom) root = parents[root];
    if (parts.unitOf(root) === NOBODY) {
      if (!substitutes.has(root)) substitutes.set(root, own);
      root = substitutes.get(root) as number;
    }
    units[feature] = pathFeature[root];
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) parts.join(path, root);
    if (own !== root) parts.sizes[root]++;
  }
}

/** One for each point feature that is the heir of others, at the centre of them all. Ids start at `firstId`. */
export function clustersOf(parts: Parts, heirs: Int32Array, { lastZooms }: PointTree, firstId: number): Cluster[] {
  const { inventory, zoom, units } = parts;
  const clusters = new Map<number, Cluster & { count: number }>();
  heirs.forEach((heir, feature) => {
    if (heir === NOBODY || inventory.featureType[feature] !== POINT) return;
    let cluster = clusters.get(heir);
    if (!cluster) {
      cluster = { feature: heir, x: 0, y: 0, id: 0, expansionZoom: ZOOMS_IN_ID - 1, count: 0 };
      clusters.set(heir, cluster);
    }
    const path = clusteredPathOf(inventory, feature);
    cluster.count++;
    cluster.x += (inventory.pathBoxes[4 * path] - cluster.x) / cluster.count;
    cluster.y += (inventory.pathBoxes[4 * path + 1] - cluster.y) / cluster.count;
    const lastZoom = units[feature] === heir ? Math.max(zoom, lastZooms[path] ?? 0) : zoom;
    if (feature !== heir) cluster.expansionZoom = Math.min(cluster.expansionZoom, lastZoom + 1);
  });
  return Array.from(clusters.values(), ({ feature, x, y, expansionZoom }) => ({
    feature,
    x: Math.round(x),
    y: Math.round(y),
    id: firstId + ZOOMS_IN_ID * feature + expansionZoom,
    expansionZoom,
  }));
}
