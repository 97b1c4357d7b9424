import { DovetileError } from '../../base/errors.ts';
import type { Table, TableBuilder } from '../../source/features/join/table.ts';
import type { JoinPlan } from '../../source/features/join-plans.ts';
import { explainNoColumn } from '../../source/formats/columns.ts';
import { listNames } from '../../source/formats/list-names.ts';
import type { ReadOptions } from '../../source/formats/read-options.ts';
import type { FileContext } from '../files/input-file.ts';
import type { Origin } from '../files/origin.ts';
import { checkEncoding } from '../files/text.ts';
import { UnpackBudget } from '../files/unpack.ts';
import { type FoundTable, tablesIn } from './tables-in.ts';

export interface TableHooks extends Omit<FileContext, 'budget'> {
  onWarning?(message: string): void;
  /** Whether a column is kept, or is read by an option. */
  needs(column: string): boolean;
}

/** Reads the one table of a file that has the key's column, in any format and whatever its geometry. */
export async function tableIn(origin: Origin, plan: JoinPlan, options: ReadOptions, hooks: TableHooks): Promise<Table> {
  const { column, sourceLayer, encoding = options.encoding } = plan;
  const { platform, pause } = hooks;
  if (encoding) checkEncoding(encoding, platform);
  const { delimiter, decimal, textColumns, strict } = options;
  const budget = new UnpackBudget();
  budget.notePacked(origin.size);
  const namesMet = new Set<string>();
  const found = await tablesIn(origin, {
    platform,
    budget,
    pause,
    options: { encoding, delimiter, decimal, textColumns, strict },
    keyColumn: column,
    needs: (name) => name.toLowerCase() === column.toLowerCase() || hooks.needs(name),
    isWanted: (name) => namesMet.add(name) && (sourceLayer ?? name) === name,
  }).catch(refuseInTermsOfJoin);

  if (found.length === 0 && sourceLayer !== undefined && namesMet.size > 0) {
    refuse(
      `--join-layer names "${sourceLayer}", which is not in ${origin.name}; choose among ${listNames([...namesMet])}`,
    );
  }
  const { rows, warnings } = chooseTable(found, origin.name, column);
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
