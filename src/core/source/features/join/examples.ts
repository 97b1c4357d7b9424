import type { Counted } from '../../join-report.ts';

export const MOST_EXAMPLES = 5;

/** The examples are the least keys, so that they do not depend on which thread met which. */
export function addCounted(counted: Counted, count: number, key = ''): void {
  const { examples } = counted;
  counted.count += count;
  const isTooGreat = examples.length === MOST_EXAMPLES && key >= examples[MOST_EXAMPLES - 1];
  if (key === '' || isTooGreat || examples.includes(key)) return;
  counted.examples = [...examples, key].sort().slice(0, MOST_EXAMPLES);
}

export function sumCounted(all: Counted[]): Counted {
  const sum: Counted = { count: 0, examples: [] };
  for (const { count, examples } of all) {
    sum.count += count;
    for (const key of examples) addCounted(sum, 0, key);
  }
  return sum;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
