/** By feature of a spliced topology: `f` for feature f of the old one, or `~f` for that of the patch. */
export type SpliceOrder = Int32Array;

/** Features or arcs that follow each other, of the old topology (0) or of the patch (1). */
export type Run = [side: 0 | 1, first: number, end: number];

export function runsOf(order: SpliceOrder): Run[] {
  const runs: Run[] = [];
  for (const feature of order) feature >= 0 ? extendRuns(runs, 0, feature) : extendRuns(runs, 1, ~feature);
  return runs;
}

export function extendRuns(runs: Run[], side: 0 | 1, item: number): void {
  const last = runs[runs.length - 1];
  if (last?.[0] === side && last[2] === item) last[2]++;
  else runs.push([side, item, item + 1]);
}

/** The values of the runs, from an array for each side that has `each` values for an item. */
export function gather<Values extends Float64Array | Int32Array | Uint8Array>(
  runs: Run[],
  sides: Values[],
  each = 1,
): Values {
  const length = each * runs.reduce((count, [, first, end]) => count + end - first, 0);
  const all = new (sides[0].constructor as new (length: number) => Values)(length);
  let at = 0;
  for (const [side, first, end] of runs) {
    all.set(sides[side].subarray(each * first, each * end), at);
    at += each * (end - first);
  }
  return all;
}

/** Runs of items become runs of their parts, and `starts` tell for each side where an item's parts start. */
export function partsOf(runs: Run[], starts: Int32Array[]): { runs: Run[]; start: Int32Array } {
  const start = new Int32Array(runs.reduce((count, [, first, end]) => count + end - first, 1));
  let at = 0;
  for (const [side, first, end] of runs) {
    const [from, shift] = [starts[side], start[at] - starts[side][first]];
    for (let item = first + 1; item <= end; item++) start[++at] = from[item] + shift;
  }
  return { runs: runs.map(([side, first, end]) => [side, starts[side][first], starts[side][end]]), start };
}
