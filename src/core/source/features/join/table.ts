import { DovetileError } from '../../../base/errors.ts';
import { isRecord } from '../../../base/option-kinds.ts';
import { columnNamed, explainNoColumn } from '../../formats/columns.ts';

/** A table to join, as plain data that threads can be sent. */
export interface Table {
  /** What messages call it. */
  name: string;
  keyColumn: string;
  /** All others. */
  columns: string[];
  /** By row. It is empty where a row has none. */
  keys: string[];
  /** By row and column. */
  cells: unknown[][];
  /** By row, if the table is a text file. */
  lines: number[];
}

/** The text by which a value is matched, so that 75 is "75". It is empty for what can be no key. */
export function keyText(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? '';
  return value == null || typeof value === 'object' || Number.isNaN(value) ? '' : String(value);
}

/** Gathers rows, which need not all have the same columns. */
export class TableBuilder {
  readonly name: string;
  private readonly numbers = new Map<string, number>();
  private readonly cells: unknown[][] = [];
  private readonly ids: unknown[] = [];
  private readonly lines: number[] = [];

  constructor(name: string) {
    this.name = name;
  }

  get columns(): string[] {
    return [...this.numbers.keys()];
  }

  add(row: Record<string, unknown> | null | undefined, id?: unknown, line?: number): void {
    const { numbers } = this;
    const cells: unknown[] = [];
    for (const column of Object.keys(row ?? {})) {
      if (!numbers.has(column)) numbers.set(column, numbers.size);
      cells[numbers.get(column) as number] = row?.[column];
    }
    this.cells.push(cells);
    this.ids.push(id);
    if (line !== undefined) this.lines.push(line);
  }

  /** The column `id` may stand for the ids of features. */
  has(column: string): boolean {
    return columnNamed(this.columns, column) >= 0 || (column === 'id' && this.ids.some((id) => id != null));
  }

  /** Throws `BAD_OPTION` if there is no such column. */
  finish(keyColumn: string): Table {
    const { name, columns, cells, ids, lines } = this;
    if (cells.length === 0) throw new DovetileError('BAD_OPTION', `${name} has no rows to join; check how it was made`);
    if (!this.has(keyColumn)) throw new DovetileError('BAD_OPTION', `${name}: ${explainNoColumn(columns, keyColumn)}`);
    const at = columnNamed(columns, keyColumn);
    if (at < 0) return { name, keyColumn, columns, keys: ids.map(keyText), cells, lines };
    const keys = cells.map((row) => keyText(row.splice(at, 1)[0]));
    return { name, keyColumn: columns[at], columns: columns.toSpliced(at, 1), keys, cells, lines };
  }
}

/** From row objects, features, or a collection of features. */
export function tableOfRows(given: object, name: string, keyColumn: string): Table {
  const { type, features } = given as Record<string, unknown>;
  const rows: unknown[] = [type === 'FeatureCollection' ? features : given].flat();
  const builder = new TableBuilder(name);
  for (const [n, row] of rows.entries()) {
    if (!isRecord(row)) {
      throw new DovetileError('BAD_OPTION', `${name}, row ${n + 1}: a row must be an object of values by column name`);
    }
    const members = row as Record<string, unknown>;
    const isFeature = members.type === 'Feature' && ('properties' in members || 'geometry' in members);
    if (isFeature) builder.add(members.properties as typeof members | null, members.id);
    else builder.add(members);
  }
  return builder.finish(keyColumn);
}
