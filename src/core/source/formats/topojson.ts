import { feature } from 'topojson-client';
import { isObject } from '../geojson/check-feature.ts';
import { crsMemberOf } from '../geojson/transform.ts';
import { type BadFeature, orBadFeature, type RawFeature, type RawLayer, Refusal } from './raw-layer.ts';
import { checkDepth, checkPositionCount } from './simple-features.ts';

type Json = Record<string, unknown>;

/** How many arrays stand around an arc's number, by geometry type. */
const ARRAYS_AROUND_ARC = new Map<unknown, number>([
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3],
]);

/** A layer for each of a topology's objects. */
export function* readTopology(topology: Json): Generator<RawLayer> {
  const { objects } = topology;
  if (!isObject(objects)) throw new Refusal('the topology has no "objects"; export it again');
  for (const [name, object] of Object.entries(objects)) {
    const members = isObject(object) && object.type === 'GeometryCollection' ? object.geometries : [object];
    if (!Array.isArray(members)) throw new Error(`"${name}" has no array of geometries`);
    const crs = crsMemberOf(object) ?? crsMemberOf(topology);
    yield { name, crs, count: members.length, features: featuresOf(topology, members) };
  }
}

function* featuresOf(topology: Json, members: unknown[]): Generator<RawFeature | BadFeature> {
  const arcs = Array.isArray(topology.arcs) ? topology.arcs : [];
  const toFeature = (member: unknown): RawFeature => {
    checkPositionCount(countPositions(member, arcs, 0));
    // Wrapped, since the library would take a feature that is a collection for many features.
    const wrapped = { type: 'GeometryCollection', geometries: [member] };
    return (feature(topology as never, wrapped as never) as unknown as { features: RawFeature[] }).features[0];
  };
  for (const member of members) yield orBadFeature(() => toFeature(member));
}

/** Also checks what the library takes on trust. It would read an unknown type as no geometry. */
function countPositions(object: unknown, arcs: unknown[], depth: number): number {
  checkDepth(depth);
  if (!isObject(object)) throw new Error('a geometry is not an object');
  const { type, geometries } = object;
  if (type == null || type === 'Point' || type === 'MultiPoint') return 0;
  if (type === 'GeometryCollection') return sum(geometries, (member) => countPositions(member, arcs, depth + 1));
  const arrays = ARRAYS_AROUND_ARC.get(type);
  if (!arrays) throw new Error(`there is no geometry type ${JSON.stringify(type)}`);
  return countArcPositions(object.arcs, arrays, arcs);
}

function countArcPositions(value: unknown, arrays: number, arcs: unknown[]): number {
  if (arrays > 0) return sum(value, (item) => countArcPositions(item, arrays - 1, arcs));
  const arc = typeof value === 'number' && arcs[value < 0 ? ~value : value];
  if (!Array.isArray(arc)) throw new Error(`there is no arc ${value}`);
  return arc.length;
}

function sum(list: unknown, count: (item: unknown) => number): number {
  if (!Array.isArray(list)) throw new Error('a geometry lacks its list of arcs or members');
  return list.reduce((total, item) => total + count(item), 0);
}
