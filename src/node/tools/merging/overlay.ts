/** Tiles with consecutive PMTiles ids. */
export interface IdRun {
  tileId: number;
  count: number;
}

export interface Overlaid<Run> extends IdRun {
  /** By stream: its run that holds these tiles, if any. */
  runs: (Run | undefined)[];
}

/** Walks streams of runs, each in order of id, side by side. It holds one run of each, and splits them where they overlap. */
export async function* overlay<Run extends IdRun>(streams: AsyncIterable<Run>[]): AsyncIterable<Overlaid<Run>> {
  const iterators = streams.map((stream) => stream[Symbol.asyncIterator]());
  const heads: (Run | undefined)[] = [];
  for (const iterator of iterators) heads.push((await iterator.next()).value);
  for (let reached = 0; ; ) {
    let tileId = Infinity;
    let end = Infinity;
    for (const head of heads) if (head) tileId = Math.min(tileId, Math.max(reached, head.tileId));
    if (tileId === Infinity) return;
    for (const head of heads)
      if (head) end = Math.min(end, head.tileId > tileId ? head.tileId : head.tileId + head.count);
    yield {
      tileId,
      count: end - tileId,
      runs: heads.map((head) => (head && head.tileId <= tileId ? head : undefined)),
    };
    reached = end;
    for (let n = 0; n < heads.length; n++) {
      const head = heads[n];
      if (head && head.tileId + head.count <= end) heads[n] = (await iterators[n].next()).value;
    }
  }
}
