import type { PairTable } from '../../base/pair-table.ts';
import { side } from '../../base/predicates.ts';

/** If two edges cross at a point inside both, adds the lattice point nearest to it. */
export function addCrossing(xy: Float64Array, edge: number, other: number, crossings: PairTable): void {
  const ax = xy[2 * edge];
  const ay = xy[2 * edge + 1];
  const bx = xy[2 * edge + 2];
  const by = xy[2 * edge + 3];
  const cx = xy[2 * other];
  const cy = xy[2 * other + 1];
  const dx = xy[2 * other + 2];
  const dy = xy[2 * other + 3];
  if (side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) >= 0) return;
  if (side(cx, cy, dx, dy, ax, ay) * side(cx, cy, dx, dy, bx, by) >= 0) return;
  // Snap rounding needs the very cell of the crossing, and doubles lose it where edges are nearly parallel.
  const numerator = BigInt(cx - ax) * BigInt(dy - cy) - BigInt(cy - ay) * BigInt(dx - cx);
  const denominator = BigInt(bx - ax) * BigInt(dy - cy) - BigInt(by - ay) * BigInt(dx - cx);
  crossings.number(
    ax + roundedQuotient(numerator * BigInt(bx - ax), denominator),
    ay + roundedQuotient(numerator * BigInt(by - ay), denominator),
  );
}

/** floor(n / d + ½) */
function roundedQuotient(n: bigint, d: bigint): number {
  if (d < 0n) return roundedQuotient(-n, -d);
  const raised = 2n * n + d;
  return Number(raised / (2n * d) - (raised % (2n * d) < 0n ? 1n : 0n));
}
