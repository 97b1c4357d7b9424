import { statSync } from 'node:fs';
import { DovetileError } from '../../core/base/errors.ts';
import type { Findings } from '../../core/source/features/findings.ts';
import type { Join } from '../../core/source/features/join/joiner.ts';
import { KeyIndex } from '../../core/source/features/join/key-index.ts';
import { checkFeatureOptions, type ShapingOptions } from '../../core/source/features/options.ts';
import { readJoins } from '../../core/source/features/read-joins.ts';
import { withContestsSettled } from '../../core/source/features/review.ts';
import { checkReadOptions, type ReadOptions } from '../../core/source/formats/read-options.ts';
import { checkInputs, type Input, nameOf, STANDARD_INPUT } from './formats/input.ts';
import type { ReadHooks } from './read-features.ts';

/**
 * Reads the tables to join, and then has the inputs read with them. That is done a second time in the rare case that
 * features with different keys matched one row. `isAgain` tells so.
 */
export async function readWithJoins<Result extends { findings: Findings[] }>(
  inputs: readonly Input[],
  options: ShapingOptions & ReadOptions,
  hooks: ReadHooks,
  read: (joins: Join[], isAgain: boolean) => Promise<Result>,
): Promise<Result & { joins: Join[] }> {
  checkFeatureOptions(options);
  checkReadOptions(options);
  const joins = await readJoins(options, async (file, plan, needs) => {
    const { readTable } = await import('./read-table.ts');
    return readTable(file, plan, options, { ...hooks, needs });
  });
  let first: Result | undefined = await read(joins, false);
  const settled = withContestsSettled(joins, first.findings);
  if (!settled) return { ...first, joins };
  refuseIfPiped(inputs, settled);
  // The first result is let go, so that it can be freed.
  first = undefined;
  return { ...(await read(settled, true)), joins: settled };
}

function refuseIfPiped(inputs: readonly Input[], joins: Join[]): void {
  const isPipe = (path: string): boolean => path === STANDARD_INPUT || !statSync(path).isFile();
  const pipe = checkInputs(inputs).find((input) => 'path' in input && isPipe(input.path));
  if (!pipe) return;
  const [{ table, contested = [] }] = joins.filter((join) => join.contested?.size);
  const { keys } = new KeyIndex(table);
  const [key] = [...contested].flatMap(([, groups]) => [...groups].map((group) => keys[group])).sort();
  const cause = `several of the features' keys are like "${key}" apart from leading zeros, case or spaces`;
  const remedy = `telling them apart takes a second reading, so save ${nameOf(pipe)} to a file`;
  throw new DovetileError('INPUT_UNREADABLE', `${table.name}: ${cause}; ${remedy}`);
}
