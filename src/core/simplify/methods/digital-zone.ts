import type { IntList } from '../../base/lists.ts';
import { anyShortcut, type Method, type ShortcutTest, type Tolerance } from './method.ts';
import { compiledKernel, type Kernel, plainKernel } from './zone/load.ts';
import { KEPT, MOST_VERTICES } from './zone/tables.ts';

/** Fewer coordinates than this are copied sooner one by one. */
const FEW_COORDINATES = 128;

let kernel: Kernel | undefined;
// The kernel numbers a chain's vertices from 0.
let callersTest = anyShortcut;
let callersFirst = 0;
const askCaller: ShortcutTest = (from, to) => callersTest(callersFirst + from, callersFirst + to);

/**
 * Few segments such that each meets the digital-zone criterion at the pixel pitch and keeps its chord within the
 * tolerance: the fewest on a short chain, and nearly the fewest on a long one.
 */
export const digitalZone: Method = (xy, first, last, tolerance, allows, kept) => {
  for (let from = first, to: number; from < last; from = to) {
    to = Math.min(last, from + MOST_VERTICES - 1);
    if (to === from + 1) kept.push(to);
    else search(xy, from, to, tolerance, allows, kept);
  }
};

function search(
  xy: Float64Array,
  first: number,
  last: number,
  { chord, pitch }: Tolerance,
  allows: ShortcutTest,
  kept: IntList,
): void {
  kernel ??= compiledKernel(askCaller) ?? plainKernel(askCaller);
  const { xy: chain, tables } = kernel;
  const coordinates = 2 * (last - first + 1);
  if (coordinates < FEW_COORDINATES) for (let i = 0; i < coordinates; i++) chain[i] = xy[2 * first + i];
  else chain.set(xy.subarray(2 * first, 2 * first + coordinates));
  callersTest = allows;
  callersFirst = first;
  const count = kernel.simplify(last - first, chord, pitch, allows !== anyShortcut);
  // Lets go of the caller's data.
  callersTest = anyShortcut;
  for (let n = count - 1; n >= 0; n--) kept.push(first + tables[KEPT + n]);
}
