import { addFailures, type Findings } from './findings.ts';
import { counted } from './join/examples.ts';
import { needsAfterJoin } from './needed-properties.ts';
import { rulesFor, type ShapingOptions } from './options.ts';
import { renamesOf, roundingsOf } from './property-options.ts';
import { mergedOnlyProperties } from './recomputed.ts';

/** Where `set`, `rename` and `round` did not do as they were told. */
export function propertyWarnings(options: ShapingOptions, findings: Findings[]): string[] {
  return [...failureWarnings(findings), ...replacementWarnings(findings), ...absenceWarnings(options, findings)];
}

function failureWarnings(findings: Findings[]): string[] {
  const failures: Findings['failures'] = new Map();
  for (const [name, { count, cause }] of findings.flatMap((found) => [...found.failures]))
    addFailures(failures, name, count, cause);
  if (failures.size === 0) return [];
  const each = [...failures].map(
    ([name, { count, cause }]) => `"${name}" for ${counted(count, 'feature')} (${cause.replace(/\.$/, '')})`,
  );
  return [
    `--set could not compute ${each.sort().join(', or ')}, and left no value; see "coalesce", "case" and "to-number"`,
  ];
}

function replacementWarnings(findings: Findings[]): string[] {
  const counts = new Map<string, number>();
  for (const [name, count] of findings.flatMap(({ replaced }) => [...replaced]))
    counts.set(name, (counts.get(name) ?? 0) + count);
  return [...counts]
    .map(
      ([name, count]) =>
        `--rename replaced the "${name}" that ${counted(count, 'feature')} had; to keep it, rename it too`,
    )
    .sort();
}

/** A property that is not needed may not have been read, and so cannot be missed. */
function absenceWarnings(options: ShapingOptions, findings: Findings[]): string[] {
  const mergedOnly = mergedOnlyProperties(options);
  const wasMet = (kind: 'renamed' | 'rounded', name: string): boolean =>
    findings.some((found) => found[kind].has(name));
  const warnings = [...new Set(findings.map(({ layer }) => layer))].flatMap((layer) => {
    const rules = rulesFor(options, layer);
    const needs = needsAfterJoin(options, layer);
    const unrenamed = [...renamesOf(rules).keys()].filter((name) => needs(name) && !wasMet('renamed', name));
    const unrounded = [...roundingsOf(rules).keys()].filter(
      (name) => needs(name) && !wasMet('rounded', name) && !mergedOnly.has(name),
    );
    return [
      ...unrenamed.map((name) => `the property "${name}" was to be renamed, but no feature has it`),
      ...unrounded.map((name) => `the property "${name}" was to be rounded, but no feature has a number there`),
    ];
  });
  return [...new Set(warnings)].sort();
}
