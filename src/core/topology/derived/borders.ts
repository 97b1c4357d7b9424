import { firstZoomOf, hasZoom, lastZoomOf, MAX_ZOOM } from '../../base/zoom-set.ts';
import { idOf, propertiesOf, type Value } from '../../source/attributes.ts';
import { NOBODY, Sides } from '../sides.ts';
import type { Topology } from '../topology.ts';
import type { DerivedFeature } from './derived-feature.ts';

/**
 * Each border of a layer's polygons once, as a line feature for each pair of neighbours and one for each polygon's
 * outer edges. The lines follow the polygons' own arcs, so they are simplified with them.
 */
export function bordersOf(topology: Topology, polygons: number[], properties: readonly string[]): DerivedFeature[] {
  const { attributes, featureZooms } = topology;
  const describe = (side: 'left' | 'right', feature: number): Record<string, Value | undefined> => {
    if (feature === NOBODY) return {};
    const own = properties.length > 0 ? propertiesOf(attributes, feature) : {};
    const chosen = properties.map((key) => [`${side}_${key}`, Object.hasOwn(own, key) ? own[key] : undefined]);
    return { [side]: idOf(attributes, feature), ...Object.fromEntries(chosen) };
  };

  const borders: DerivedFeature[] = [];
  for (const [minZoom, maxZoom] of steadyZooms(featureZooms, polygons)) {
    const shown = new Set(polygons.filter((f) => hasZoom(featureZooms[f], minZoom)));
    const sides = new Sides(topology, (feature) => shown.has(feature));
    for (const left of shown) {
      for (const [right, lines] of linesByNeighbour(topology, sides, left)) {
        const tags = { ...describe('left', left), ...describe('right', right), outer: right === NOBODY };
        borders.push({ origins: [left, right], minZoom, maxZoom, properties: tags, lines });
      }
    }
  }
  return borders;
}

/** The ranges of zooms over which the same polygons are shown. */
function steadyZooms(featureZooms: Int32Array, polygons: number[]): [number, number][] {
  const changes = new Set([0, MAX_ZOOM + 1]);
  for (const feature of polygons)
    changes.add(firstZoomOf(featureZooms[feature])).add(lastZoomOf(featureZooms[feature]) + 1);
  const sorted = [...changes].sort((a, b) => a - b);
  return sorted.slice(1).map((end, n) => [sorted[n], end - 1]);
}

/** The stretches of a polygon's rings that are its to draw: those along nobody, or along a later polygon. */
function linesByNeighbour({ shapes }: Topology, sides: Sides, polygon: number): Map<number, number[][]> {
  const byNeighbour = new Map<number, number[][]>();
  for (let path = shapes.featureStart[polygon]; path < shapes.featureStart[polygon + 1]; path++) {
    // On a map, where north is up, a ring has its polygon on the right. Backwards it has it on the left.
    const ring = Array.from(
      shapes.references.subarray(shapes.pathStart[path], shapes.pathStart[path + 1]),
      (r) => ~r,
    ).reverse();
    const neighbours = ring.map((reference) => {
      const neighbour = sides.along(reference);
      return sides.along(~reference) === polygon && (neighbour === NOBODY || neighbour > polygon)
        ? neighbour
        : undefined;
    });
    // Starting where the neighbour changes keeps a border in one piece, and its dashes even.
    const start = Math.max(
      0,
      neighbours.findIndex((neighbour, n) => neighbour !== neighbours.at(n - 1)),
    );
    for (let n = 0; n < ring.length; n++) {
      const at = (start + n) % ring.length;
      const neighbour = neighbours[at];
      if (neighbour === undefined) continue;
      const lines = byNeighbour.get(neighbour) ?? [];
      byNeighbour.set(neighbour, lines);
      if (n === 0 || neighbour !== neighbours.at(at - 1)) lines.push([]);
      lines[lines.length - 1].push(ring[at]);
    }
  }
  return byNeighbour;
}
