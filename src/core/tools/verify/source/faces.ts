// The faces of a layer's polygons, and the islands that they join up into. Faces that touch only at points are apart.

import { Groups } from '../../../base/groups.ts';
import { PairTable } from '../../../base/pair-table.ts';
import { POLYGON } from '../../../source/source.ts';
import { append, remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { addToRanges, type Edges, type Range } from '../measure/edges.ts';
import { type Box, boxAround, dot, lengthOf, type Point, pointAt, type Segment, unite } from '../measure/segment.ts';
import type { Outline } from './outline.ts';

/** A closed walk with the feature on its right. Its area is negative if it goes round a hole. */
interface Cycle {
  edges: number[];
  area: number;
  box: Box;
}

/** A shell with its holes. */
export interface Face extends Cycle {
  feature: number;
  /** A point well inside it. */
  middle: Point;
  /** How long its border is with each of the others, and with none. */
  borders: Map<Face | undefined, number>;
  /** The longest edge of each stretch that has no face on its other side. */
  coastEdges: Segment[];
}

/** Faces that are joined by borders. */
export interface Island {
  faces: Face[];
  area: number;
  box: Box;
}

export interface Coverage {
  islands: Island[];
  /** The edges with a face on one side only. */
  coast: EdgeIndex;
}

export function coverageOf(outline: Outline, layer: number): Coverage {
  const { source, edges, twins, ranges } = outline;
  const polygons = [...ranges.keys()].filter(
    (feature) => source.featureLayer[feature] === layer && source.featureType[feature] === POLYGON,
  );
  const faces = polygons.flatMap((feature) => facesOf(outline, feature));
  const faceNumbers = new Int32Array(edges.count).fill(-1);
  for (const [n, face] of faces.entries()) for (const edge of face.edges) faceNumbers[edge] = n;

  const coast: Range[] = [];
  for (let edge = 0; edge < edges.count; edge++) {
    if (faceNumbers[edge] < 0) continue;
    const [face, segment] = [faces[faceNumbers[edge]], edges.at(edge)];
    const addBorder = (other?: Face) => face.borders.set(other, (face.borders.get(other) ?? 0) + lengthOf(segment));
    let isCoast = true;
    for (let n = 0; n < twins.countOf(edge); n++) {
      const twin = twins.nth(edge, n);
      if (faceNumbers[twin] < 0 || twins.sense(edge, twin) > 0) continue;
      addBorder(faces[faceNumbers[twin]]);
      isCoast = false;
    }
    if (!isCoast) continue;
    addBorder(undefined);
    const goesOn = coast.at(-1)?.[1] === edge && edges.pathOf(edge - 1) === edges.pathOf(edge);
    const longest = goesOn && faceNumbers[edge - 1] === faceNumbers[edge] ? face.coastEdges.pop() : undefined;
    face.coastEdges.push(longest && lengthOf(longest) >= lengthOf(segment) ? longest : segment);
    addToRanges(coast, edge);
  }
  return { islands: islandsAmong(faces), coast: new EdgeIndex(edges, coast) };
}

/** Only the borders between these faces join them. */
export function islandsAmong(faces: Face[]): Island[] {
  const numbers = new Map<Face | undefined, number>(faces.map((face, n) => [face, n]));
  const joined = new Groups(faces.length);
  for (const [n, { borders }] of faces.entries()) {
    for (const other of borders.keys()) {
      const [own, its] = [joined.leaderOf(n), joined.leaderOf(numbers.get(other) ?? n)];
      if (own !== its) joined.join(own, its);
    }
  }
  const islands = new Map<number, Island>();
  for (const [n, face] of faces.entries()) {
    const island = remember(islands, joined.leaderOf(n), (): Island => ({ faces: [], area: 0, box: face.box }));
    island.faces.push(face);
    island.area += face.area;
    island.box = unite(island.box, face.box);
  }
  return [...islands.values()];
}

function facesOf(outline: Outline, feature: number): Face[] {
  const { edges } = outline;
  const range = outline.ranges[feature];
  const cycles = cyclesOf(edges, range, outline.pathsOf(feature).length > 1);
  const shells = cycles.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  const holes = cycles.filter(({ area }) => area <= 0);
  if (shells.length === 0) return [];

  const hosts = shells.length > 1 && holes.length > 0 ? hostsOf(holes, shells, new EdgeIndex(edges, [range])) : [];
  for (const [n, hole] of holes.entries()) {
    const shell = shells[hosts[n] ?? 0];
    for (const edge of hole.edges) shell.edges.push(edge);
    shell.area += hole.area;
  }
  return shells.map((shell) => ({
    ...shell,
    feature,
    middle: middleOf(edges, shell),
    borders: new Map(),
    coastEdges: [],
  }));
}

/** Where rings touch, a walk takes the sharpest turn to the right, and so keeps to one face. */
function cyclesOf(edges: Edges, [from, to]: Range, mayTouch: boolean): Cycle[] {
  const places = new PairTable(mayTouch ? to - from : 1);
  const leaving = new Map<number, number[]>();
  for (let edge = from; mayTouch && edge < to; edge++) {
    const [x, y] = edges.at(edge);
    append(leaving, places.number(x, y), edge);
  }
  const isWalked = new Uint8Array(to - from);
  const nextOf = (edge: number, s: Segment, first: number): number => {
    const ways = leaving.get(places.find(s[2], s[3]))?.filter((way) => way === first || !isWalked[way - from]) ?? [];
    if (ways.length === 0) return edges.step(edge, 1);
    return ways.reduce((a, b) => (turnOf(s, edges.at(b)) > turnOf(s, edges.at(a)) ? b : a));
  };

  const cycles: Cycle[] = [];
  for (let first = from; first < to; first++) {
    if (isWalked[first - from]) continue;
    const [x, y] = edges.at(first);
    const cycle: Cycle = { edges: [], area: 0, box: [x, y, x, y] };
    for (let edge = first; edge >= 0 && !isWalked[edge - from]; ) {
      const s = edges.at(edge);
      isWalked[edge - from] = 1;
      cycle.edges.push(edge);
      cycle.area += ((s[0] - x) * (s[3] - y) - (s[1] - y) * (s[2] - x)) / 2;
      cycle.box = unite(cycle.box, boxAround(s));
      edge = nextOf(edge, s, first);
    }
    cycles.push(cycle);
  }
  return cycles;
}

/** The angle to the right, from one segment's direction to another's. Going back is the least. */
function turnOf(s: Segment, t: Segment): number {
  const cross = (s[2] - s[0]) * (t[3] - t[1]) - (s[3] - s[1]) * (t[2] - t[0]);
  return cross === 0 && dot(s, t) < 0 ? -Math.PI : Math.atan2(cross, dot(s, t));
}

/** By hole: the first of the shells that is round it. They rise in area. */
function hostsOf(holes: Cycle[], shells: Cycle[], index: EdgeIndex): number[] {
  const shellNumbers = new Map(shells.flatMap(({ edges }, n) => edges.map((edge) => [edge, n])));
  return holes.map(({ edges: [first] }) => {
    const windings = index.windingsAround(pointAt(index.edges.at(first), 0.5), (edge) => shellNumbers.get(edge) ?? -1);
    return Math.min(shells.length - 1, ...[...windings.keys()].filter((n) => n >= 0 && windings.get(n) !== 0));
  });
}

/** The middle of the face's widest stretch, halfway from north to south. */
function middleOf(edges: Edges, face: Cycle): Point {
  const y = (face.box[1] + face.box[3]) / 2;
  const xs: number[] = [];
  for (const edge of face.edges) {
    const s = edges.at(edge);
    if (s[1] > y !== s[3] > y) xs.push(pointAt(s, (y - s[1]) / (s[3] - s[1]))[0]);
  }
  xs.sort((a, b) => a - b);
  let widest = 0;
  for (let i = 2; i + 1 < xs.length; i += 2) if (xs[i + 1] - xs[i] > xs[widest + 1] - xs[widest]) widest = i;
  return [xs.length > 1 ? (xs[widest] + xs[widest + 1]) / 2 : face.box[0], y];
}
