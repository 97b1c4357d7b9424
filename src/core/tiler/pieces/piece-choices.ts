import { groupBy } from '../../base/group-by.ts';
import type { Choice } from '../../generalise/choose/choice.ts';
import type { Inventory } from '../../generalise/inventory/inventory.ts';
import { type Holding, pathNumbersOf } from '../../generalise/inventory/join-inventory.ts';

/** Parts a choice among the pieces. A union or an heir is drawn by the piece that holds the feature that names it. */
export class PieceChoices {
  /** By piece: those that give something to its unions and heirs, in order. */
  readonly donors: number[][];
  private readonly whole: Choice;
  private readonly inventory: Inventory;
  private readonly holdings: Holding[];
  private readonly squares: Map<number, Choice['squares']>;
  private readonly clusters: Map<number, Choice['clusters']>;

  constructor(whole: Choice, inventory: Inventory, holdings: Holding[]) {
    this.whole = whole;
    this.inventory = inventory;
    this.holdings = holdings;
    const pieces = new Int32Array(whole.heirs.length);
    holdings.forEach(({ numbers }, piece) => {
      for (const number of numbers) pieces[number] = piece;
    });
    const donors = holdings.map(() => new Set<number>());
    const note = (taker: number, giver: number): unknown => taker >= 0 && donors[pieces[taker]].add(pieces[giver]);
    whole.heirs.forEach(note);
    whole.unions.forEach((union, path) => void note(union, inventory.pathFeature[path]));
    this.donors = donors.map((set) => [...set].sort((a, b) => a - b));
    this.squares = groupBy(whole.squares, ({ feature }) => pieces[feature]);
    this.clusters = groupBy(whole.clusters, ({ feature }) => pieces[feature]);
  }

  of(piece: number): Choice {
    const { whole } = this;
    const holding = this.holdings[piece];
    return {
      ...whole,
      unions: pathNumbersOf(holding, this.inventory).map((path) => whole.unions[path]),
      heirs: Int32Array.from(holding.numbers, (number) => whole.heirs[number]),
      isMember: Uint8Array.from(holding.numbers, (number) => whole.isMember[number]),
      squares: this.squares.get(piece) ?? [],
      clusters: this.clusters.get(piece) ?? [],
    };
  }
}
