import { POLYGON } from '../../../source/source.ts';
import { remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { addToRanges, type Range } from '../measure/edges.ts';
import type { Outline } from './outline.ts';
import type { Subject, Subjects } from './subjects.ts';

/** Who shares the source's edges with whom. */
export class SourceBorders {
  private readonly outline: Outline;
  private readonly subjects: Subjects;
  private readonly mayGo: (edge: number) => boolean;
  private readonly coasts = new Map<number, Range[]>();
  private readonly coastIndexes = new Map<number, EdgeIndex>();
  private readonly accompanied = new Set<Subject>();

  /** An edge that `mayGo` is nobody's companion. */
  constructor(outline: Outline, subjects: Subjects, mayGo: (edge: number) => boolean = () => false) {
    this.mayGo = mayGo;
    this.outline = outline;
    this.subjects = subjects;
    for (const [from, to] of outline.twins.leaderRanges()) {
      for (let leader = from; leader < to; leader++) this.addTwins(leader);
    }
  }

  /** A layer's polygon edges that no neighbour in the layer cancels, each once. */
  coastOf(layer: number): EdgeIndex {
    return remember(this.coastIndexes, layer, () => new EdgeIndex(this.outline.edges, this.coasts.get(layer) ?? []));
  }

  /** Whether any edge of a subject may have a companion. */
  isAccompanied(subject: Subject): boolean {
    return this.accompanied.has(subject);
  }

  /** Whether two twins are of two features, and adding up a layer says nothing about them. */
  areCompanions(edge: number, twin: number): boolean {
    const { edges, twins } = this.outline;
    const [subject, other] = [this.subjects.ofEdge(edge), this.subjects.ofEdge(twin)];
    if (edges.ownerOf(edge) === edges.ownerOf(twin) || subject.isIndependent || other.isIndependent) return false;
    if (this.mayGo(edge) || this.mayGo(twin)) return false;
    return twins.sense(edge, twin) > 0 || !isInCoverage(subject, other.layer) || other.type !== POLYGON;
  }

  private addTwins(leader: number): void {
    const { twins } = this.outline;
    const count = twins.countOf(leader);
    const hasCompanions = count > 2 || (count === 2 && this.areCompanions(leader, twins.nth(leader, 1)));
    /** By layer. */
    const surpluses = new Map<number, number>();
    for (let n = 0; n < count; n++) {
      const edge = twins.nth(leader, n);
      const subject = this.subjects.ofEdge(edge);
      const { layer } = subject;
      if (hasCompanions) this.accompanied.add(subject);
      if (isInCoverage(subject, layer)) surpluses.set(layer, (surpluses.get(layer) ?? 0) + twins.sense(leader, edge));
    }
    for (const [layer, surplus] of surpluses) {
      if (surplus !== 0) addToRanges(remember(this.coasts, layer, noRanges), leader);
    }
  }
}

const noRanges = (): Range[] => [];

/** Whether a subject is one of the polygons that a layer adds up. */
export function isInCoverage(subject: Subject | undefined, layer: number): boolean {
  return subject?.type === POLYGON && subject.layer === layer && !subject.isIndependent;
}
