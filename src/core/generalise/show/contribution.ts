import type { FigureRules } from '../../base/figure-rules.ts';
import type { Topology } from '../../topology/topology.ts';
import type { Choice } from '../choose/choice.ts';
import { type Strands, strandsOf } from './strands.ts';
import { type Summary, summariesOf } from './summaries.ts';

/** A topology may be a piece's, whose features have other `numbers` in the whole source. */
export type NumberedTopology = Topology & { numbers?: Float64Array };

/** What a topology gives to unions and heirs, which may be in other pieces. */
export interface Contribution {
  strands: Strands;
  summaries: Summary[];
}

/** A choice, with the contributions of all pieces that have any for this topology, its own among them. */
export interface Regrouping {
  choice: Choice;
  /** By layer. */
  rules: FigureRules[];
  contributions: Contribution[];
}

export function contributionOf(topology: NumberedTopology, choice: Choice, rules: FigureRules[]): Contribution {
  const strands = strandsOf(topology, choice.unions, (feature) => topology.numbers?.[feature] ?? feature);
  return { strands, summaries: summariesOf(topology, choice, rules) };
}
