import type { Operation } from '../../../base/figure-rules.ts';
import type { Value } from '../../attributes.ts';
import { addToTally, canTally, resultOf, type Tally } from '../../tally.ts';

/** How a column's values add up over the rows of one key. Without a column of weights, all rows weigh the same. */
export interface ColumnAggregate {
  operation: Operation;
  weightColumn?: number;
}

/** Stands for values that differ and have no aggregate. */
export const DIFFERING = Symbol('differing');
/** Stands for values that their aggregate cannot take, such as text for a sum. */
export const UNUSABLE = Symbol('unusable');

/** One row for several, by column. A blank cell is passed over. */
export function mergeRows(rows: unknown[][], aggregates: (ColumnAggregate | undefined)[]): unknown[] {
  return aggregates.map((aggregate, column) => {
    const filled = rows.filter((row) => row[column] != null);
    if (filled.length <= 1) return filled[0]?.[column];
    const values = filled.map((row) => plain(row[column]));
    if (!aggregate) return values.every((value) => value === values[0]) ? filled[0][column] : DIFFERING;

    const { operation, weightColumn } = aggregate;
    if (!values.every((value) => canTally(operation, value))) return UNUSABLE;
    const weights = filled.map((row) => (weightColumn === undefined ? 1 : plain(row[weightColumn] ?? 0)));
    if (weights.some((weight) => typeof weight !== 'number')) return UNUSABLE;
    const tally: Tally = {};
    for (const [n, value] of values.entries()) addToTally(tally, operation, value, weights[n] as number);
    return resultOf(tally, operation);
  });
}

function plain(cell: unknown): Value {
  if (typeof cell === 'bigint') return Number.isSafeInteger(Number(cell)) ? Number(cell) : String(cell);
  if (cell instanceof Date) return String(cell.toJSON());
  return typeof cell === 'object' ? JSON.stringify(cell) : (cell as Value);
}
