// What machine.ts is in WebAssembly. The vertices are at the start of the memory, and the tables follow them.
import { MOST_VERTICES } from './tables.ts';

const TABLES_AT: i32 = 16 * MOST_VERTICES;

export declare function allows(from: i32, to: i32): bool;

export function xOf(vertex: i32): f64 {
  return load<f64>(vertex << 4);
}

export function yOf(vertex: i32): f64 {
  return load<f64>(vertex << 4, 8);
}

export function copyVertex(from: i32, to: i32): void {
  v128.store(to << 4, v128.load(from << 4));
}

export function get(table: i32, index: i32): i32 {
  return load<i32>((table + index) << 2, TABLES_AT);
}

export function set(table: i32, index: i32, value: i32): void {
  store<i32>((table + index) << 2, value, TABLES_AT);
}
