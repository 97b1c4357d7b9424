import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { appendPath, arcOf, type Chains, entryOf } from '../../topology/arcs/arcs.ts';
import { chainIntoRings } from '../../topology/arcs/fill-rule.ts';
import { comparePlaces } from '../../topology/arcs/junctions.ts';
import { cancelOpposites, type Strands } from './strands.ts';

/** Makes the paths of unions from the strands of all pieces. They are the same however the strands were divided. */
export class Unions {
  private readonly chains: Chains;
  private readonly donors = new IntList();
  /** By union: references to `chains`. */
  private readonly references = new Map<number, number[]>();

  /** Only the strands for the `wanted` unions are kept. */
  constructor(all: Iterable<Strands>, isWanted: (union: number) => boolean) {
    const xy = new FloatList();
    const arcStart = new IntList();
    for (const strands of all) {
      strands.unions.forEach((union, n) => {
        if (!isWanted(union)) return;
        const references = this.references.get(union) ?? [];
        this.references.set(union, references);
        references.push(strands.isReversed[n] ? ~arcStart.length : arcStart.length);
        arcStart.push(xy.length / 2);
        appendPath(strands, [n], 0, 1, xy);
        this.donors.push(strands.donors[n]);
      });
    }
    arcStart.push(xy.length / 2);
    this.chains = { xy: xy.view(), arcStart: arcStart.view() };
  }

  has(union: number): boolean {
    return this.references.has(union);
  }

  append(path: number[], xy: FloatList): void {
    appendPath(this.chains, path, 0, path.length, xy);
  }

  /** Each strand by itself, in the order of the source. */
  wholePathsOf(union: number): number[][] {
    const { data: donors } = this.donors;
    return (this.references.get(union) ?? [])
      .toSorted((a, b) => donors[a] - donors[b] || a - b)
      .map((strand) => [strand]);
  }

  /** The rings that the arcs make, but for those that have the union on both sides. */
  ringsOf(union: number): number[][] {
    const { xy, arcStart } = this.chains;
    const given = this.references.get(union) ?? [];
    // An arc from two pieces is two strands, with one first edge.
    const names = new PairTable(given.length);
    const strands: number[] = [];
    const named = given.map((reference) => {
      const at = 2 * arcStart[arcOf(reference)];
      const name = names.number(xy[at] + xy[at + 2], xy[at + 1] + xy[at + 3]);
      strands[name] = arcOf(reference);
      return reference < 0 ? ~name : name;
    });
    const byFirstEdge = (a: number, b: number): number =>
      comparePlaces(xy, arcStart[arcOf(a)], arcStart[arcOf(b)]) ||
      comparePlaces(xy, arcStart[arcOf(a)] + 1, arcStart[arcOf(b)] + 1);
    const pieces = cancelOpposites(named, new Int32Array(names.count))
      .map((name) => (name < 0 ? ~strands[~name] : strands[name]))
      .sort(byFirstEdge)
      .map((reference) => ({ references: [reference], ring: 0 }));
    return chainIntoRings(this.chains, pieces).map((ring) => ring.map(({ references }) => references[0]));
  }

  /** The lines, joined wherever just two of them end. A joined line runs the way that its first member does. */
  linesOf(union: number): number[][] {
    const { chains } = this;
    const lines = this.wholePathsOf(union).flat();
    const places = new PairTable(2 * lines.length);
    const placeOf = (reference: number): number => {
      const vertex = entryOf(chains, reference);
      return places.number(chains.xy[2 * vertex], chains.xy[2 * vertex + 1]);
    };
    /** By place: the lines that leave it, forwards or backwards. */
    const leaving: number[][] = [];
    for (const reference of lines.flatMap((line) => [line, ~line])) {
      leaving[placeOf(reference)] ??= [];
      leaving[placeOf(reference)].push(reference);
    }
    const left = new Set(lines);
    const onwardFrom = (start: number): number[] => {
      const run: number[] = [];
      for (let last = start; ; run.push(last)) {
        const ways = leaving[placeOf(~last)];
        last = ways[0] === ~last ? ways[1] : ways[0];
        if (ways.length !== 2 || !left.delete(arcOf(last))) return run;
      }
    };
    return lines.flatMap((line) => {
      if (!left.delete(line)) return [];
      const after = onwardFrom(line);
      return [
        [
          ...onwardFrom(~line)
            .map((reference) => ~reference)
            .reverse(),
          line,
          ...after,
        ],
      ];
    });
  }
}
