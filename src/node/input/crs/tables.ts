import { readFileSync } from 'node:fs';

/**
 * The first row that has a key, such as "EPSG:4314" or "name dhdn", in a table that bench/crs-tables.js has made from the EPSG Dataset. No other
 * row is parsed, so a search takes under a millisecond and needs no cache.
 */
export function rowWith<Row>(table: 'codes' | 'datums', key: string): Row | undefined {
  const rows = readFileSync(new URL(`tables/${table}.jsonl`, import.meta.url));
  const at = rows.indexOf(JSON.stringify(key));
  if (at < 0) return undefined;
  return JSON.parse(rows.toString('utf8', rows.lastIndexOf('\n', at) + 1, rows.indexOf('\n', at)));
}
