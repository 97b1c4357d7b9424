import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { tablePathsOf } from '../../../core/source/features/join-plans.ts';
import type { FeatureOptions } from '../../../core/source/features/options.ts';
import { type CheckedInput, STANDARD_INPUT } from '../../input/formats/input.ts';
import { sideFilesOf } from '../../input/formats/side-files.ts';

/** What a build's result depends on, as text by name. It has no `source` if an input cannot be told again. */
export interface Fingerprint {
  source?: Record<string, string>;
  options: Record<string, string>;
}

export function fingerprintOf(inputs: CheckedInput[], options: FeatureOptions): Fingerprint {
  const files = [
    ...inputs.map((input, n) =>
      'path' in input ? describeFile(input.path, `input ${n + 1}`, input.isLayerGiven, input.layer) : undefined,
    ),
    ...tablePathsOf(options).map((path) => describeFile(path, 'the table to join')),
  ];
  return {
    source: files.includes(undefined) ? undefined : Object.assign({}, ...files),
    options: Object.fromEntries(
      Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [[name, textOf(value)]])),
    ),
  };
}

/** Rows to join may hold bigints. */
function textOf(option: unknown): string {
  return JSON.stringify(option, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));
}

/** Why work with the first fingerprint is of no use to a build with the second, if it is not. */
export function mismatchOf(before: Fingerprint, now: Fingerprint): string | undefined {
  if (!before.source || !now.source) return 'only files can be told to be unchanged, and an input is not one';
  const file = firstDifference(before.source, now.source);
  if (file !== undefined) return `the source has changed, at ${file}`;
  const option = firstDifference(before.options, now.options);
  return option === undefined ? undefined : `the option ${option} has changed`;
}

function firstDifference(before: Record<string, string>, now: Record<string, string>): string | undefined {
  return Object.keys({ ...now, ...before }).find((name) => before[name] !== now[name]);
}

/** Reading a file again to compare it would take as long as the step that resuming saves. */
function describeFile(file: string, role: string, ...uses: unknown[]): Record<string, string> | undefined {
  if (file === STANDARD_INPUT) return undefined;
  const described: Record<string, string> = {};
  try {
    for (const path of [resolve(file), ...sideFilesOf(resolve(file)).filter(existsSync)]) {
      const stats = statSync(path, { bigint: true });
      if (!stats.isFile()) return undefined;
      described[`${role}, ${path}`] = [stats.size, stats.mtimeNs, ...uses].join(' ');
    }
  } catch {
    // Reading will say what is wrong with it.
    return { [`${role}, ${resolve(file)}`]: 'unreadable' };
  }
  return described;
}
