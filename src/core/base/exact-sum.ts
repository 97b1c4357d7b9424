/**
 * A sum of doubles that has lost nothing, so that its value is the same in whatever order they were added. It is held as
 * terms that share no bit, the least first: an expansion, after Shewchuk (1997), section 2.4.
 */
export type ExactSum = number[];

export function addExactly(sum: ExactSum, value: number): void {
  let carried = value;
  let count = 0;
  for (let i = 0; i < sum.length; i++) {
    const rounded = carried + sum[i];
    const taken = rounded - carried;
    const lost = carried - (rounded - taken) + (sum[i] - taken);
    if (lost !== 0) sum[count++] = lost;
    carried = rounded;
  }
  sum[count] = carried;
  if (sum.length > count + 1) sum.length = count + 1;
}

/** The double that is nearest to the sum. */
export function nearestDouble(sum: ExactSum): number {
  let total = 0;
  for (let i = sum.length - 1; i >= 0; i--) {
    const rounded = total + sum[i];
    const lost = sum[i] - (rounded - total);
    total = rounded;
    if (lost === 0) continue;
    // If that was a tie, the lesser terms break it.
    const wasTie = total + 2 * lost - total === 2 * lost;
    return wasTie && i > 0 && Math.sign(sum[i - 1]) === Math.sign(lost) ? total + 2 * lost : total;
  }
  return total;
}
