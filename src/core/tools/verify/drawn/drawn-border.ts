import { remember } from '../measure/collections.ts';
import { boxAround, commonStretch, dot, type Stretch } from '../measure/segment.ts';
import type { Outline } from '../source/outline.ts';
import { isInCoverage } from '../source/source-borders.ts';
import type { Subject, Subjects } from '../source/subjects.ts';
import type { DrawnTile } from './drawn-tile.ts';

/** A drawn edge with its twins. What is worked out for one of them is kept for the rest. */
export class DrawnBorder {
  private readonly tile: DrawnTile;
  private readonly leader: number;
  private readonly outline: Outline;
  private readonly subjects: Subjects;
  // Most borders need none of these.
  private leftOvers?: Map<number, Stretch[]>;
  private drawings?: Map<Subject | undefined, number>;
  private fullCompanies?: Map<number, boolean>;
  private absentees?: Map<number, number[]>;

  constructor(tile: DrawnTile, leader: number, outline: Outline, subjects: Subjects) {
    this.tile = tile;
    this.leader = leader;
    this.outline = outline;
    this.subjects = subjects;
  }

  /** The stretches of one of the twins where more of a layer's polygon edges run its way than against it. */
  leftOver(edge: number, layer: number): Stretch[] {
    const find = () => (this.surplusOf(edge, edge, layer) > 0 ? this.surplusStretches(edge, layer) : []);
    if (this.tile.twins().countOf(edge) <= 2) return find();
    this.leftOvers ??= new Map();
    return remember(this.leftOvers, 2 * layer + Number(this.tile.twins().sense(edge, this.leader) > 0), find);
  }

  /** How many drawn features of a subject have this border. */
  drawingsOf(subject: Subject): number {
    if (!this.drawings) {
      const features = new Set(Array.from(this.tile.twins().of(this.leader), (edge) => this.tile.featureOf(edge)));
      this.drawings = new Map();
      for (const { subject } of features) this.drawings.set(subject, (this.drawings.get(subject) ?? 0) + 1);
    }
    return this.drawings.get(subject) ?? 0;
  }

  /** Whether all features that have a source edge draw this border. Two of one subject need two drawings. */
  isDrawnByAllOn(sourceEdge: number): boolean {
    const company = this.companyOn(sourceEdge);
    this.fullCompanies ??= new Map();
    return remember(this.fullCompanies, company, () => this.findAbsent(company, 1).size === 0);
  }

  /** The twins of a source edge for which that does not hold, each as its `n` for `Twins.nth`. */
  absenteesOf(sourceEdge: number): number[] {
    const company = this.companyOn(sourceEdge);
    this.absentees ??= new Map();
    return remember(this.absentees, company, () => {
      const absent = this.findAbsent(company, Infinity);
      const twins = this.outline.twins.of(company);
      return [...twins.keys()].filter((n) => absent.has(this.subjects.ofEdge(twins[n])));
    });
  }

  private companyOn(sourceEdge: number): number {
    return this.outline.companies()[this.outline.twins.leaderOf(sourceEdge)];
  }

  private findAbsent(sourceEdge: number, enough: number): Set<Subject> {
    const { edges, twins } = this.outline;
    const firstOwners = new Map<Subject, number>();
    const absent = new Set<Subject>();
    for (let n = 0; n < twins.countOf(sourceEdge) && absent.size < enough; n++) {
      const owner = edges.ownerOf(twins.nth(sourceEdge, n));
      const subject = this.subjects.ofFeature(owner);
      const isSecond = subject.features.length > 1 && remember(firstOwners, subject, () => owner) !== owner;
      if (this.drawingsOf(subject) < (isSecond ? 2 : 1)) absent.add(subject);
    }
    return absent;
  }

  /** How many more of a layer's polygon edges among the twins of `other` run with `edge` than against it. */
  private surplusOf(edge: number, other: number, layer: number): number {
    const { tile } = this;
    const twins = tile.twins();
    let surplus = 0;
    for (let n = 0; n < twins.countOf(other); n++) {
      const twin = twins.nth(other, n);
      if (isInCoverage(tile.featureOf(twin).subject, layer)) surplus += twins.sense(other, twin);
    }
    return edge === other ? surplus : surplus * Math.sign(dot(tile.grid.at(edge), tile.grid.at(other)));
  }

  /** Counts the edges that run along this one too, whatever their vertices. */
  private surplusStretches(edge: number, layer: number): Stretch[] {
    const { grid } = this.tile;
    const segment = grid.at(edge);
    const changes: { share: number; by: number }[] = [];
    for (const other of this.tile.leaderIndex().search(boxAround(segment))) {
      const stretch = commonStretch(segment, grid.at(other));
      const by = stretch ? this.surplusOf(edge, other, layer) : 0;
      if (stretch && by !== 0) changes.push({ share: stretch[0], by }, { share: stretch[1], by: -by });
    }
    changes.sort((a, b) => a.share - b.share);
    const stretches: Stretch[] = [];
    for (let i = 0, surplus = 0; i + 1 < changes.length; i++) {
      surplus += changes[i].by;
      const [from, to] = [changes[i].share, changes[i + 1].share];
      if (surplus > 0 && from < to) stretches.push([from, to]);
    }
    return stretches;
  }
}
