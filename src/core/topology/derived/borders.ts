import { idOf, propertiesOf, type Value } from '../../source/attributes.ts';
import { NOBODY, Sides } from '../sides.ts';
import type { Topology } from '../topology.ts';
import type { DerivedFeature } from './derived-feature.ts';

/**
 * Each border of a layer's polygons once, as a line feature for each pair of neighbours and one for each polygon's
 * outer edges. The lines follow the polygons' own arcs, so they are simplified with them.
 */
export function bordersOf(topology: Topology, polygons: number[], properties: readonly string[]): DerivedFeature[] {
  const { attributes } = topology;
  const describe = (side: 'left' | 'right', feature: number): Record<string, Value | undefined> => {
    if (feature === NOBODY) return {};
    const own = properties.length > 0 ? propertiesOf(attributes, feature) : {};
    const chosen = properties.map((key) => [`${side}_${key}`, Object.hasOwn(own, key) ? own[key] : undefined]);
    return { [side]: idOf(attributes, feature), ...Object.fromEntries(chosen) };
  };

  const isCounted = new Set(polygons);
  const sides = new Sides(topology, (feature) => isCounted.has(feature));
  const borders: DerivedFeature[] = [];
  for (const left of polygons) {
    for (const [right, lines] of linesByNeighbour(topology, sides, left)) {
      const [outer, level] = [right === NOBODY, levelBetween(topology, left, right)];
      const tags = { ...describe('left', left), ...describe('right', right), outer, level };
      borders.push({ origin: left, properties: tags, lines });
    }
  }
  return borders;
}

/** 0 for an outer edge, 1 between groups of the highest level, and so on down to the features. None without levels. */
function levelBetween({ levelGroups }: Topology, left: number, right: number): number | undefined {
  let level = 0;
  for (; level < levelGroups.length && !Number.isNaN(levelGroups[level][left]); level++) {
    if (right === NOBODY) return 0;
    if (levelGroups[level][left] !== levelGroups[level][right]) break;
  }
  return Number.isNaN(levelGroups[0]?.[left] ?? Number.NaN) ? undefined : level + 1;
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
