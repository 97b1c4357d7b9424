/** In percent. The classes at both ends are the smallest, so that the extremes stand out. */
const BREAK_PERCENTILES = [10, 30, 50, 70, 85, 95];
const PERCENT_PER_QUANTILE = 5;
const CLASSES_PER_SIDE = 3;

export interface Classes {
  /** Ascending. A value that equals a break is in the class above it. */
  breaks: number[];
  /** Where values lie on both sides of zero, how many classes are below it. */
  belowZero?: number;
}

/** Up to seven classes by quantile, with round breaks. */
export function classesOf(quantiles: number[]): Classes {
  const at = (percent: number): number => quantiles[percent / PERCENT_PER_QUANTILE];
  if (at(10) < 0 && at(90) > 0) return divergingClasses(quantiles);
  const breaks = roundBreaks(BREAK_PERCENTILES.map(at), at(0), at(100));
  if (breaks.length > 0 || at(0) === at(100)) return { breaks };
  // Nearly all values are the least. The rest must not share its class.
  return { breaks: [quantiles.every(Number.isSafeInteger) ? at(0) + 1 : at(0) + (at(100) - at(0)) / 100] };
}

/** Equal distances from zero get equally strong colours. */
function divergingClasses(quantiles: number[]): Classes {
  const sizes = quantiles.map(Math.abs).sort((a, b) => a - b);
  const thirds = [1, 2].map((n) => sizes[Math.round((n * sizes.length) / CLASSES_PER_SIDE)]);
  const steps = roundBreaks(thirds, 0, Math.max(...sizes));
  const below = steps.map((step) => -step).filter((step) => step > Math.min(...quantiles));
  const above = steps.filter((step) => step <= Math.max(...quantiles));
  return { breaks: [...below.reverse(), 0, ...above], belowZero: below.length + 1 };
}

/** Each goes to the roundest number that is within a third of the way to its neighbour on that side. */
function roundBreaks(exact: number[], least: number, most: number): number[] {
  const stops = [least, ...new Set(exact.filter((value) => value > least))];
  return stops.slice(1).map((value, i) => {
    // Far neighbours are no reason to stray from the value.
    const leeway = (gap: number): number => Math.min(gap / 3, Math.abs(value) / 4);
    return roundest(value, value - leeway(value - stops[i]), value + leeway((stops[i + 2] ?? most) - value));
  });
}

function roundest(value: number, low: number, high: number): number {
  const firstPower = Math.ceil(Math.log10(Math.abs(value)));
  // Whole numbers keep whole breaks.
  const lastPower = Number.isInteger(value) ? 0 : firstPower - 15;
  for (let power = firstPower; power >= lastPower; power--) {
    for (const step of power === 0 && Number.isInteger(value) ? [1] : [10 ** power, 10 ** power / 2]) {
      const near = [Math.round, Math.floor, Math.ceil].map((round) =>
        Number((round(value / step) * step).toPrecision(15)),
      );
      const rounded = near.find((each) => each >= low && each <= high);
      if (rounded !== undefined) return rounded;
    }
  }
  return value;
}

/** What a legend says of each class, from the lowest. */
export function classLabels(breaks: number[], least: number, areWhole: boolean): string[] {
  // Years must not become "1,990".
  const useGrouping = !breaks.every((value) => value > 1000 && value < 2200);
  const format = (value: number): string => {
    const notation = Math.abs(value) >= 1e6 && value % 1e4 === 0 ? 'compact' : 'standard';
    return value.toLocaleString('en-US', { notation, useGrouping, maximumSignificantDigits: 10 }).replace('-', '−');
  };
  if (breaks.length === 0) return [format(least)];
  const isOneNumber = (from: number, to: number): boolean => areWhole && to - from === 1;
  const range = (from: number, to: number) =>
    isOneNumber(from, to) ? format(from) : `${format(from)} to ${format(to)}`;
  return [
    isOneNumber(least, breaks[0]) ? format(least) : `under ${format(breaks[0])}`,
    ...breaks.slice(1).map((upper, i) => range(breaks[i], upper)),
    `${format(breaks[breaks.length - 1])} or more`,
  ];
}
