import type { Feature } from 'geojson';
import { workingKeyOf } from '../workings.ts';
import type { Findings } from './findings.ts';
import { rulesFor, type ShapingOptions } from './options.ts';
import { rounded, roundingsOf } from './property-options.ts';
import { workingTestFor } from './recomputed.ts';

type Properties = Feature['properties'];

/** Drops and rounds the properties of one layer's features. What merging needs whole follows them, as working values. */
export class PropertyChoice {
  private readonly included: Set<string> | undefined;
  private readonly excluded: Set<string>;
  private readonly roundings: Map<string, number>;
  private readonly isWorking: ((property: string) => boolean) | undefined;
  private readonly findings: Findings;

  constructor(options: ShapingOptions, findings: Findings) {
    const rules = rulesFor(options, findings.layer);
    this.included = rules.include || rules.excludeAll ? new Set(rules.include) : undefined;
    this.excluded = new Set(rules.exclude);
    this.roundings = roundingsOf(rules);
    this.isWorking = workingTestFor(options, findings.layer);
    this.findings = findings;
  }

  applyTo(properties: Properties): Properties {
    const { included, excluded, roundings, isWorking } = this;
    if (!properties || (!included && excluded.size === 0 && roundings.size === 0)) return properties;
    const kept: [string, unknown][] = [];
    const workings: [string, unknown][] = [];
    for (const [name, whole] of Object.entries(properties)) {
      const isKept = (included?.has(name) ?? true) && !excluded.has(name);
      const value = this.round(name, whole);
      if (isKept) kept.push([name, value]);
      if ((!isKept || value !== whole) && isWorking?.(name)) workings.push([workingKeyOf(name), whole]);
    }
    return Object.fromEntries(kept.concat(workings));
  }

  private round(name: string, value: unknown): unknown {
    const digits = this.roundings.get(name);
    if (digits === undefined || typeof value !== 'number') return value;
    this.findings.rounded.add(name);
    return rounded(value, digits);
  }
}
