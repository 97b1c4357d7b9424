import type { Table } from './table.ts';

export const NO_MATCH = -1;
export const AMBIGUOUS = -2;

/** Finds a table's rows by key. The rows of one key are a group, and groups are numbered in the table's order. */
export class KeyIndex {
  /** By group. */
  readonly keys: string[] = [];
  readonly rows: number[][] = [];
  private readonly groups = new Map<string, number>();
  private looseGroups: Map<string, number> | undefined;

  constructor({ keys }: Table) {
    for (const [row, key] of keys.entries()) {
      if (key === '') continue;
      const group = this.groups.get(key);
      if (group !== undefined) this.rows[group].push(row);
      else {
        this.groups.set(key, this.keys.push(key) - 1);
        this.rows.push([row]);
      }
    }
  }

  find(key: string): number {
    return this.groups.get(key) ?? NO_MATCH;
  }

  /** The one group whose key differs from this only by leading zeros, case or spaces. */
  findLoosely(key: string): number {
    this.looseGroups ??= looseGroupsOf(this.keys);
    return this.looseGroups.get(looseFormOf(key)) ?? NO_MATCH;
  }
}

function looseGroupsOf(keys: string[]): Map<string, number> {
  const groups = new Map<string, number>();
  for (const [group, form] of keys.map(looseFormOf).entries()) groups.set(form, groups.has(form) ? AMBIGUOUS : group);
  groups.delete('');
  return groups;
}

/** A program that takes a code for a number drops its leading zeros, and may add ".0". */
function looseFormOf(key: string): string {
  const plain = key.normalize().toLowerCase().replace(/\s+/g, '');
  return plain.replace(/^(\d+)\.0+$/, '$1').replace(/^0+(?=.)/, '');
}
