import type { Geometry, Position } from 'geojson';
import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import { type GeometryType, LINE, POLYGON } from '../../source/source.ts';
import { type Arcs, arcCount } from '../../topology/arcs/arcs.ts';
import { cut } from '../../topology/arcs/cut.ts';
import { mapPaths } from './paths.ts';

/** The features as a TopoJSON topology with an object for each layer, in pieces of text. Nothing is quantised. */
export function* topoJsonText(features: CheckedFeature[], layers: Map<string, number[]>): Iterable<string> {
  const arcs = new SharedArcs([...layers.values()].flat().map((feature) => features[feature]));
  yield '{"type":"Topology","objects":{';
  let separator = '';
  for (const [name, members] of layers) {
    yield `${separator}\n${JSON.stringify(name)}:{"type":"GeometryCollection","geometries":[`;
    for (const [n, feature] of members.entries()) {
      const { id, properties, geometry } = features[feature];
      yield `${n > 0 ? ',' : ''}\n${JSON.stringify({ ...objectOf(geometry, arcs), id, properties: properties ?? undefined })}`;
    }
    yield '\n]}';
    separator = ',';
  }
  yield '},"arcs":[';
  for (const [n, arc] of arcs.all().entries()) yield `${n > 0 ? ',' : ''}\n${JSON.stringify(arc)}`;
  yield '\n]}\n';
}

function objectOf(geometry: Geometry | null, arcs: SharedArcs): object {
  if (!geometry) return { type: null };
  const { type } = geometry;
  if (type === 'GeometryCollection')
    return { type, geometries: geometry.geometries.map((member) => objectOf(member, arcs)) };
  if (type === 'Point' || type === 'MultiPoint') return { type, coordinates: geometry.coordinates };
  const references = (paths: unknown, depth: number): unknown =>
    depth === 0 ? arcs.follow(paths as Position[]) : (paths as unknown[]).map((part) => references(part, depth - 1));
  return { type, arcs: references(geometry.coordinates, type === 'LineString' ? 0 : type === 'MultiPolygon' ? 2 : 1) };
}

/** Cuts paths into arcs by their exact positions, so borders that differ in height or in a last digit keep both. */
class SharedArcs {
  private readonly positions: Position[] = [];
  private readonly arcs: Arcs;
  /** The arcs of paths that stand still, which `cut` leaves out. */
  private readonly stationary: Position[][] = [];
  private nextPath = 0;

  constructor(features: CheckedFeature[]) {
    const [places, distinct] = [new PairTable(), new PairTable()];
    const heights = new Map<string, number>();
    const numbers = new FloatList();
    const pathStart = new IntList();
    const pathType: GeometryType[] = [];
    const path = (positions: Position[], isRing: boolean): Position[] => {
      pathStart.push(numbers.length / 2);
      for (const position of positions) {
        const height = position.slice(2).join();
        if (!heights.has(height)) heights.set(height, heights.size);
        // The factor spreads nearby places over the table, and is exact.
        const place = places.number(position[0] * 2 ** 32, position[1] * 2 ** 32);
        const number = distinct.number(place, heights.get(height) as number);
        this.positions[number] ??= position;
        // `cut` takes an x of 0 for the antimeridian.
        numbers.pushPair(1, number);
      }
      const isClosed = String(positions[0]) === String(positions.at(-1));
      pathType.push(isRing && isClosed ? POLYGON : LINE);
      return positions;
    };
    for (const { geometry } of features) if (geometry) mapPaths(geometry, { path });
    pathStart.push(numbers.length / 2);
    this.arcs = cut({ xy: numbers.view(), pathStart: pathStart.view(), pathType: Uint8Array.from(pathType) });
  }

  /** The references of the next path, in the order of the constructor's features. */
  follow(positions: Position[]): number[] {
    const { pathStart, references } = this.arcs;
    const followed = [...references.subarray(pathStart[this.nextPath], pathStart[++this.nextPath])];
    if (followed.length > 0 || positions.length === 0) return followed;
    return [arcCount(this.arcs) + this.stationary.push([positions[0], positions[0]]) - 1];
  }

  all(): Position[][] {
    const { arcStart, xy } = this.arcs;
    const positionsOf = (arc: number): Position[] =>
      Array.from(
        { length: arcStart[arc + 1] - arcStart[arc] },
        (_, i) => this.positions[xy[2 * (arcStart[arc] + i) + 1]],
      );
    return Array.from({ length: arcCount(this.arcs) }, (_, arc) => positionsOf(arc)).concat(this.stationary);
  }
}
