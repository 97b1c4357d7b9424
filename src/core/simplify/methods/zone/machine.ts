// The kernel's way to its memory and its caller, as JavaScript. machine.wasm.ts takes its place in WebAssembly.
import type { f64, i32 } from './numbers.ts';

export interface Host {
  xy: Float64Array;
  tables: Int32Array;
  allows(from: i32, to: i32): boolean;
}

let host: Host;

export function connect(to: Host): void {
  host = to;
}

export function allows(from: i32, to: i32): boolean {
  return host.allows(from, to);
}

export function xOf(vertex: i32): f64 {
  return host.xy[2 * vertex];
}

export function yOf(vertex: i32): f64 {
  return host.xy[2 * vertex + 1];
}

export function copyVertex(from: i32, to: i32): void {
  host.xy.copyWithin(2 * to, 2 * from, 2 * from + 2);
}

export function get(table: i32, index: i32): i32 {
  return host.tables[table + index];
}

export function set(table: i32, index: i32, value: i32): void {
  host.tables[table + index] = value;
}
