import type { CheckedFeature } from '../geojson/check-feature.ts';
import type { Candidate, Formula } from './expression.ts';
import { addFailures, type Findings } from './findings.ts';
import type { Joiner } from './join/joiner.ts';

export interface Computation {
  name: string;
  formula: Formula;
  /** Those of its inputs that only merged features are sure to have. Without one, it is no fault if it fails. */
  mergedInputs: string[];
}

interface Changes {
  joiner?: Joiner;
  renames: Map<string, string>;
  computations: Computation[];
}

type Properties = Record<string, unknown>;

/** Joins, renames and computes the properties of one layer's features. */
export class PropertyChanges {
  private readonly changes: Changes;
  private readonly findings: Findings;

  constructor(changes: Changes, findings: Findings) {
    this.changes = changes;
    this.findings = findings;
  }

  /** The result has no prototype, so that "constructor" and "__proto__" are names like any other. */
  applyTo({ id, properties: given }: CheckedFeature, type: Candidate['type']): Properties {
    const { joiner, renames, computations } = this.changes;
    const joined: Properties = Object.assign(Object.create(null), given);
    joiner?.addRow(joined, id);
    const properties = renames.size > 0 ? this.rename(joined) : joined;
    for (const computation of computations) this.compute(computation, { type, id: id ?? null, properties });
    return properties;
  }

  private rename(given: Properties): Properties {
    const { renames } = this.changes;
    const { renamed, replaced } = this.findings;
    const properties: Properties = Object.create(null);
    for (const old in given) {
      // A renamed property keeps its place.
      if (renames.has(old)) properties[renames.get(old) as string] ??= undefined;
      else properties[old] = given[old];
    }
    for (const [old, name] of renames) {
      if (old in given) renamed.add(old);
      const value = given[old];
      if (value == null) continue;
      if ((properties[name] ?? value) !== value) replaced.set(name, (replaced.get(name) ?? 0) + 1);
      properties[name] = value;
    }
    return properties;
  }

  private compute({ name, formula, mergedInputs }: Computation, candidate: Candidate): void {
    const { properties } = candidate;
    try {
      properties[name] = formula(candidate) ?? undefined;
    } catch (error) {
      const isFault = mergedInputs.every((input) => properties[input] != null);
      if (isFault) addFailures(this.findings.failures, name, 1, (error as Error).message);
      properties[name] = undefined;
    }
  }
}
