import { Groups } from '../../base/groups.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { PointGrid } from '../../base/point-grid.ts';
import { squaredDistance } from '../../base/predicates.ts';
import { metresPerUnit, WORLD } from '../../source/mercator.ts';
import { POINT, POLYGON, type Source, type SourceGeometry } from '../../source/source.ts';
import { asShared } from '../arcs/sheets.ts';

export interface Snapping {
  /** How many vertices moved onto a neighbour's, and how many were put into a neighbour's edge. */
  moved: number;
  inserted: number;
  /** The farthest that either took a border. */
  farthestMetres: number;
}

export interface Snapped extends Snapping {
  source: Source;
}

export function joinSnappings(parts: Snapping[]): Snapping {
  return parts.reduce((sum, part) => ({
    moved: sum.moved + part.moved,
    inserted: sum.inserted + part.inserted,
    farthestMetres: Math.max(sum.farthestMetres, part.farthestMetres),
  }));
}

/**
 * Heals polygons whose borders nearly match, by steps of at most `metres` on the ground.
 *
 * First, vertices of different polygons are merged, the nearest pairs first. Then a vertex that is still close to an
 * edge of other polygons is put into that edge. A polygon is never snapped to itself, so it keeps its own fine detail.
 * Lines follow the vertices and edges that they share with a polygon, and points and independent features
 * stay where they are. Ties go by the order of the source.
 */
export function snapSource(source: Source, metres: number): Snapped {
  const snapper = new Snapper(asShared(source), metres);
  snapper.mergeVertices();
  const { xy, pathStart, ...snapping } = snapper.rewrite(snapper.findInsertions(), () => true);
  return { ...snapping, source: { ...source, xy, pathStart } };
}

/** Pairs are sorted as one number each: the distance in these parts of the reach, then the pair's number. */
const DISTANCE_PARTS = 2 ** 20;
const PAIR_NUMBERS = 2 ** 32;

const OF_LINE = -1;
const OF_POINT = -2;

/** The edges that gain vertices, as pairs of leaders with the lesser first, and the leaders that each gains. */
interface Insertions {
  edges: PairTable;
  gains: number[][];
  /** By vertex: the farthest from it of the edges that gain it, and how many they are. */
  byVertex: Map<number, { metres: number; count: number }>;
}

export class Snapper {
  private readonly source: SourceGeometry;
  private readonly metres: number;
  private readonly grid: PointGrid;
  private readonly groups: Groups;
  /** By vertex: its feature if that is a polygon, and else OF_LINE or OF_POINT. */
  private readonly polygonOf: Int32Array;

  constructor(source: SourceGeometry, metres: number) {
    const { xy, featureType, featureStart, pathStart } = source;
    this.source = source;
    this.metres = metres;
    this.grid = new PointGrid(xy);
    this.groups = new Groups(xy.length / 2);
    this.polygonOf = new Int32Array(xy.length / 2);
    featureType.forEach((type, f) => {
      const owner = type === POLYGON ? f : type === POINT ? OF_POINT : OF_LINE;
      this.polygonOf.fill(owner, pathStart[featureStart[f]], pathStart[featureStart[f + 1]]);
    });
  }

  /**
   * In a part of a source, `isInDoubt` marks the vertices that may have others near them outside it. Each vertex whose
   * merging may depend on one of those is then marked too.
   */
  mergeVertices(isInDoubt?: Uint8Array): void {
    const { groups, source } = this;
    const { xy } = source;
    const { pairs, order } = this.nearPairs();
    for (const key of order) {
      const pair = key % PAIR_NUMBERS;
      const a = groups.leaderOf(pairs[2 * pair]);
      const b = groups.leaderOf(pairs[2 * pair + 1]);
      if (a === b) continue;
      if (isInDoubt) isInDoubt[a] = isInDoubt[b] = isInDoubt[a] | isInDoubt[b];
      // A vertex on the antimeridian stays there, so that both ends of the map agree.
      const [leader, follower] = xy[2 * b] % WORLD === 0 ? [b, a] : [a, b];
      if (this.polygonsAt(follower).some((f) => this.polygonsAt(leader).includes(f))) continue;
      const farthest = Math.max(...groups.membersOf(follower).map((member) => this.metresBetween(leader, member)));
      if (farthest > this.metres) continue;
      groups.join(follower, leader);
    }
    for (let v = 0; isInDoubt && v < isInDoubt.length; v++) isInDoubt[v] = isInDoubt[groups.leaderOf(v)];
  }

  /** Joins each vertex to the first in its place, and lists it with the nearest vertex of each other polygon. */
  private nearPairs(): { pairs: Int32Array; order: Float64Array } {
    const { polygonOf, groups } = this;
    const { xy } = this.source;
    const pairs = new IntList();
    const order = new FloatList();
    const nearest = new Map<number, number>();
    for (let v = 0; v < polygonOf.length; v++) {
      if (polygonOf[v] === OF_POINT) continue;
      const [x, y] = [xy[2 * v], xy[2 * v + 1]];
      const near = this.findInOrder(x, y, x, y, this.metres / metresPerUnit(y));
      let first = v;
      if (nearest.size > 0) nearest.clear();
      for (let n = 0; n < near.length; n++) {
        const other = near.data[n];
        const polygon = polygonOf[other];
        if (polygon === OF_POINT) continue;
        if (xy[2 * other] === x && xy[2 * other + 1] === y) first = Math.min(first, other);
        else if (polygonOf[v] > polygon && polygon >= 0) {
          const best = nearest.get(polygon);
          if (best === undefined || this.metresBetween(v, other) < this.metresBetween(v, best))
            nearest.set(polygon, other);
        }
      }
      if (first !== v) groups.join(v, first);
      for (const other of nearest.values()) {
        const parts = Math.floor((DISTANCE_PARTS * this.metresBetween(v, other)) / this.metres);
        order.push(parts * PAIR_NUMBERS + order.length);
        pairs.pushPair(other, v);
      }
    }
    return { pairs: pairs.view(), order: order.view().sort() };
  }

  findInsertions(): Insertions {
    const { groups } = this;
    const { xy, pathStart } = this.source;
    const candidates: { vertex: number; a: number; b: number; metres: number }[] = [];
    for (let path = 0; path + 1 < pathStart.length; path++) {
      for (let v = pathStart[path]; this.polygonOf[v] >= 0 && v + 1 < pathStart[path + 1]; v++) {
        const a = Math.min(groups.leaderOf(v), groups.leaderOf(v + 1));
        const b = Math.max(groups.leaderOf(v), groups.leaderOf(v + 1));
        const [ax, ay, bx, by] = [xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]];
        const near = this.findInOrder(ax, ay, bx, by, this.metres / Math.min(metresPerUnit(ay), metresPerUnit(by)));
        for (let n = 0; n < near.length; n++) {
          const vertex = near.data[n];
          const [x, y] = [xy[2 * vertex], xy[2 * vertex + 1]];
          const isBeside =
            (x - ax) * (bx - ax) + (y - ay) * (by - ay) > 0 && (x - bx) * (bx - ax) + (y - by) * (by - ay) < 0;
          if (!isBeside || groups.leaderOf(vertex) !== vertex) continue;
          const metres = Math.sqrt(squaredDistance(ax, ay, bx, by, x, y)) * metresPerUnit(y);
          if (metres <= this.metres) candidates.push({ vertex, a, b, metres });
        }
      }
    }

    const edges = new PairTable();
    const gains: number[][] = [];
    const joined = new Map<number, number[]>();
    const byVertex: Insertions['byVertex'] = new Map();
    for (const { vertex, a, b, metres } of candidates.sort((p, q) => p.metres - q.metres)) {
      const own = joined.get(vertex) ?? this.polygonsAt(vertex);
      const along = this.polygonsAt(a).filter((polygon) => this.polygonsAt(b).includes(polygon));
      if (own.length === 0 || along.some((polygon) => own.includes(polygon))) continue;
      joined.set(vertex, [...own, ...along]);
      const edge = edges.number(a, b);
      gains[edge] ??= [];
      gains[edge].push(vertex);
      byVertex.set(vertex, { metres, count: 1 + (byVertex.get(vertex)?.count ?? 0) });
    }
    return { edges, gains, byVertex };
  }

  /** The healed paths of the features that are wanted, and what was done to their vertices. */
  rewrite(
    { edges, gains, byVertex }: Insertions,
    isWanted: (feature: number) => boolean,
  ): Snapping & Pick<Source, 'xy' | 'pathStart'> {
    const { source, groups } = this;
    const given = source.xy;
    const xy = new FloatList(given.length + 64);
    const pathStart = new IntList();
    const snapping = { moved: 0, inserted: 0, farthestMetres: 0 };
    pathStart.push(0);
    source.featureType.forEach((type, feature) => {
      if (!isWanted(feature)) return;
      for (let path = source.featureStart[feature]; path < source.featureStart[feature + 1]; path++) {
        for (let v = source.pathStart[path], before = -1; v < source.pathStart[path + 1]; v++) {
          const at = groups.leaderOf(v);
          const from = before;
          const gained = gains[edges.find(Math.min(from, at), Math.max(from, at))];
          for (const w of gained?.toSorted((p, q) => this.along(from, at, p) - this.along(from, at, q)) ?? []) {
            xy.pushPair(given[2 * w], given[2 * w + 1]);
          }
          xy.pushPair(given[2 * at], given[2 * at + 1]);
          const closesRing = type === POLYGON && v + 1 === source.pathStart[path + 1];
          const metres = this.metresBetween(at, v);
          if (!closesRing && metres > 0) snapping.moved++;
          snapping.inserted += byVertex.get(v)?.count ?? 0;
          snapping.farthestMetres = Math.max(snapping.farthestMetres, metres, byVertex.get(v)?.metres ?? 0);
          before = at;
        }
        pathStart.push(xy.length / 2);
      }
    });
    return { ...snapping, xy: xy.view(), pathStart: pathStart.view() };
  }

  private findInOrder(ax: number, ay: number, bx: number, by: number, radius: number): IntList {
    const near = this.grid.near(ax, ay, bx, by, radius);
    if (near.length > 1) near.view().sort();
    return near;
  }

  private along(a: number, b: number, vertex: number): number {
    const { xy } = this.source;
    return (
      (xy[2 * vertex] - xy[2 * a]) * (xy[2 * b] - xy[2 * a]) +
      (xy[2 * vertex + 1] - xy[2 * a + 1]) * (xy[2 * b + 1] - xy[2 * a + 1])
    );
  }

  private polygonsAt(leader: number): number[] {
    return this.groups
      .membersOf(leader)
      .map((vertex) => this.polygonOf[vertex])
      .filter((polygon) => polygon >= 0);
  }

  private metresBetween(a: number, b: number): number {
    const { xy } = this.source;
    const dx = xy[2 * a] - xy[2 * b];
    const dy = xy[2 * a + 1] - xy[2 * b + 1];
    return dx === 0 && dy === 0 ? 0 : Math.sqrt(dx * dx + dy * dy) * metresPerUnit(xy[2 * a + 1]);
  }
}
