import type { JoinTally } from './join/joiner.ts';

/** What one reader found in one layer, as plain data. Those of all readers are reviewed together. */
export interface Findings {
  layer: string;
  /** With the number of its join. */
  joined?: { join: number; tally: JoinTally };
  /** By computed property: how often its expression failed, and the least of the causes. */
  failures: Map<string, { count: number; cause: string }>;
  /** By new name: how often renaming replaced another value. */
  replaced: Map<string, number>;
  /** The properties that were there to be renamed, and the numbers that were there to be rounded. */
  renamed: Set<string>;
  rounded: Set<string>;
}

export function noFindings(layer: string): Findings {
  return { layer, failures: new Map(), replaced: new Map(), renamed: new Set(), rounded: new Set() };
}

export function addFailures(failures: Findings['failures'], name: string, count: number, cause: string): void {
  const earlier = failures.get(name) ?? { count: 0, cause };
  failures.set(name, { count: earlier.count + count, cause: cause < earlier.cause ? cause : earlier.cause });
}
