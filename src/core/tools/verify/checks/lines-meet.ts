// 3. Untangled, second half. Lines that met still meet.
//
// Lines that are drawn through one vertex all meet. Only those that miss the commonest are tried against the others.

import { WORLD } from '../../../source/mercator.ts';
import { LINE } from '../../../source/source.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { append, remember } from '../measure/collections.ts';
import {
  boxAround,
  crossProperly,
  depthIn,
  endOf,
  isSamePoint,
  liesOn,
  meet,
  type Point,
  startOf,
  touchPoint,
} from '../measure/segment.ts';
import { tileKey } from '../source/edges-by-tile.ts';
import type { Meeting } from '../source/meetings.ts';
import type { Subject } from '../source/subjects.ts';
import type { Scene } from './scene.ts';

/** So many edges of a subject have a say in which vertex is the commonest. */
const MOST_VOTING_EDGES = 16;

/** A subject at a meeting. */
interface Party {
  subject: Subject;
  sourceEdges: number[];
  /** Some of what is drawn of it within the limit. */
  near: number[];
}

interface Tally {
  votes: number;
  /** The last one, who has no second vote. */
  voter?: Party;
}

export class LinesMeetCheck {
  private readonly scene: Scene;
  private readonly meetingsByTile = new Map<number, Meeting[]>();

  constructor(scene: Scene) {
    this.scene = scene;
    const tiles = 2 ** scene.zoom;
    for (const meeting of scene.outline.lineMeetings()) {
      const [x, y] = meeting.point.map((at) => Math.floor((at / WORLD) * tiles));
      if (y >= 0 && y < tiles) append(this.meetingsByTile, tileKey(scene.zoom, x, y), meeting);
    }
  }

  check(tile: DrawnTile): void {
    for (const meeting of this.meetingsByTile.get(tileKey(this.scene.zoom, tile.x, tile.y)) ?? []) {
      if (depthIn(tile.box, ...meeting.point) > this.scene.limit || tile.isBuffered()) this.checkMeeting(tile, meeting);
    }
  }

  private checkMeeting(tile: DrawnTile, meeting: Meeting): void {
    const parties = this.partiesTo(tile, meeting);
    if (parties.length === 0) return;
    const vertex = commonestVertex(tile, parties);
    const isAtVertex = parties.map(({ near }) => near.some((edge) => liesOn(tile.grid.at(edge), vertex[0], vertex[1])));
    for (const [n, party] of parties.entries()) {
      if (this.hasSeveralLines(party)) this.checkPair(tile, meeting, party, party);
      if (isAtVertex[n]) continue;
      for (const [k, other] of parties.entries()) {
        if (isAtVertex[k] || k < n) this.checkPair(tile, meeting, party, other);
      }
    }
  }

  /** The subjects that are drawn near a meeting, with a line that is too large to vanish. */
  private partiesTo(tile: DrawnTile, { point, distinctEdges }: Meeting): Party[] {
    const { outline, subjects, limit, precision, smallSize, mayGo } = this.scene;
    const bySubject = new Map<Subject, number[]>();
    for (const distinct of distinctEdges) {
      for (const edge of outline.twins.of(distinct)) {
        const subject = subjects.ofEdge(edge);
        if (subject.type === LINE && outline.sizeAt(edge) >= smallSize && !mayGo?.(edge))
          append(bySubject, subject, edge);
      }
    }
    const parties: Party[] = [];
    for (const [subject, sourceEdges] of bySubject) {
      const near = subject.isIndependent
        ? []
        : tile.indexOf(subject).within(point, limit + precision, MOST_VOTING_EDGES);
      if (near.length > 0) parties.push({ subject, sourceEdges, near });
    }
    return parties;
  }

  private hasSeveralLines({ sourceEdges }: Party): boolean {
    const { edges } = this.scene.outline;
    return sourceEdges.some((edge) => edges.pathOf(edge) !== edges.pathOf(sourceEdges[0]));
  }

  private checkPair(tile: DrawnTile, meeting: Meeting, party: Party, other: Party): void {
    if (!haveParted(this.scene, tile, meeting, party, other)) return;
    const { outline, findings } = this.scene;
    const { point } = meeting;
    for (const own of party.sourceEdges) {
      for (const its of other.sourceEdges) {
        const [first, second] = [Math.min(own, its), Math.max(own, its)];
        if ((party === other && own >= its) || !this.meetAt(meeting, first, second)) continue;
        const features = { feature: outline.edges.ownerOf(first), other: outline.edges.ownerOf(second) };
        const message = 'no longer meets a line that it met in the source';
        findings.add({ kind: 'parted', tile, point, ...features, message });
      }
    }
  }

  /** Whether two edges are of two lines, and count at this meeting. Those that run together count at one end only. */
  private meetAt({ point, isAtVertex }: Meeting, first: number, second: number): boolean {
    const { edges } = this.scene.outline;
    if (edges.pathOf(first) === edges.pathOf(second)) return false;
    const [s, t] = [edges.at(first), edges.at(second)];
    if (!isAtVertex) return crossProperly(s, t);
    const touch = touchPoint(s, t);
    return touch !== undefined && isSamePoint(touch, point);
  }
}

/** The grid point at which the most parties have a vertex. */
function commonestVertex({ grid }: DrawnTile, parties: Party[]): Point {
  const tallies = new Map<number, Tally>();
  let best = { votes: 0, vertex: startOf(grid.at(parties[0].near[0])) };
  for (const party of parties) {
    for (const edge of party.near) {
      const segment = grid.at(edge);
      for (const vertex of [startOf(segment), endOf(segment)]) {
        // Two points with one key could only make for a worse pick.
        const tally = remember(tallies, (vertex[0] << 15) ^ vertex[1], newTally);
        if (tally.voter === party) continue;
        tally.voter = party;
        if (++tally.votes > best.votes) best = { votes: tally.votes, vertex };
      }
    }
  }
  return best.vertex;
}

const newTally = (): Tally => ({ votes: 0 });

/** Whether two lines are drawn near a meeting, and no two of them touch. */
function haveParted(
  scene: Scene,
  tile: DrawnTile,
  { point, isAtVertex }: Meeting,
  party: Party,
  other: Party,
): boolean {
  const { grid } = tile;
  const [own, others] = [tile.indexOf(party.subject), tile.indexOf(other.subject)];
  const reach = scene.limit + scene.precision;
  const areTwoLines = (a: number, b: number): boolean => grid.pathOf(a) !== grid.pathOf(b);
  const touch = (a: number, b: number): boolean => areTwoLines(a, b) && meet(grid.at(a), grid.at(b));
  if (party === other && !own.someWithin(point, reach, (edge) => areTwoLines(party.near[0], edge))) return false;
  if (own.someWithin(point, reach, (a) => others.someWithin(point, reach, (b) => touch(a, b)))) return false;
  // Lines that cross at a shallow angle may do so some way off.
  return isAtVertex || !own.some(tile.box, (a) => others.some(boxAround(tile.edges.at(a)), (b) => touch(a, b)));
}
