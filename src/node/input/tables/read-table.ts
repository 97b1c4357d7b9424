import { DovetileError } from '../../../core/base/errors.ts';
import type { Table, TableBuilder } from '../../../core/source/features/join/table.ts';
import type { JoinPlan } from '../../../core/source/features/join-plans.ts';
import { explainNoColumn, listNames } from '../../../core/source/formats/columns.ts';
import type { ReadOptions } from '../../../core/source/formats/read-options.ts';
import { createPause } from '../../system/pause.ts';
import { watchForChange } from '../formats/file-stamps.ts';
import { STANDARD_INPUT } from '../formats/input.ts';
import { originAt } from '../formats/origin.ts';
import { checkEncoding } from '../formats/text.ts';
import { UnpackBudget } from '../formats/unpack.ts';
import { type FoundTable, tablesIn } from './tables-in.ts';

interface TableHooks {
  signal?: AbortSignal;
  onWarning?(message: string): void;
  /** Whether a column is kept, or is read by an option. */
  needs(column: string): boolean;
}

/** Reads the one table of a file that has the key's column, in any format and whatever its geometry. */
export async function readTable(path: string, plan: JoinPlan, options: ReadOptions, hooks: TableHooks): Promise<Table> {
  const { column, sourceLayer, encoding = options.encoding } = plan;
  if (path === STANDARD_INPUT) refuse('a table to join cannot be standard input; save it to a file');
  if (encoding) checkEncoding(encoding);
  const { delimiter, decimal, textColumns, strict } = options;
  const origin = await originAt(path, hooks.signal);
  const refuseIfChanged = origin.isFile ? watchForChange(path) : undefined;
  const budget = new UnpackBudget();
  budget.notePacked(origin.size);
  const namesMet = new Set<string>();
  const found = await tablesIn(origin, {
    budget,
    pause: createPause(hooks.signal),
    options: { encoding, delimiter, decimal, textColumns, strict },
    keyColumn: column,
    needs: (name) => name.toLowerCase() === column.toLowerCase() || hooks.needs(name),
    isWanted: (name) => namesMet.add(name) && (sourceLayer ?? name) === name,
  })
    .catch(refuseInTermsOfJoin)
    .finally(() => {
      hooks.signal?.throwIfAborted();
      refuseIfChanged?.();
    });

  if (found.length === 0 && sourceLayer !== undefined && namesMet.size > 0) {
    refuse(`--join-layer names "${sourceLayer}", which is not in ${path}; choose among ${listNames([...namesMet])}`);
  }
  const { rows, warnings } = chooseTable(found, path, column);
  for (const warning of warnings) hooks.onWarning?.(inTermsOfJoin(warning));
  return rows.finish(column);
}

function chooseTable(found: FoundTable[], path: string, column: string): { rows: TableBuilder; warnings: string[] } {
  if (found.length === 0) refuse(`${path} holds no table to join; check how it was made`);
  const keyed = found.filter(({ rows }) => rows.has(column));
  if (found.length === 1 || keyed.length === 1) return keyed[0] ?? found[0];
  if (keyed.length === 0)
    refuse(`${path}: ${explainNoColumn([...new Set(found.flatMap(({ rows }) => rows.columns))], column)}`);
  const names = listNames(keyed.map(({ layer }) => layer));
  return refuse(
    `${path}: each of the tables ${names} has the column "${column}"; name one with --join-layer, or unpack it`,
  );
}

/** The readers advise the flag for all inputs, which would garble those that are in UTF-8. */
function inTermsOfJoin(message: string): string {
  return message.replaceAll(' --encoding', ' --join-encoding');
}

function refuseInTermsOfJoin(error: unknown): never {
  throw error instanceof DovetileError
    ? new DovetileError(error.code, inTermsOfJoin(error.message), { cause: error })
    : error;
}

function refuse(message: string): never {
  throw new DovetileError('BAD_OPTION', message);
}
