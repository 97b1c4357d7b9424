// Which tiles a site has as files. A static host answers for any other with an error, or even with its home page.

/** The lengths of the runs of PMTiles ids that are absent and present, in turn. Takes ascending ids. */
export function listOfTiles(tileIds: number[]): number[] {
  const runs: number[] = [];
  let end = 0;
  for (const tileId of tileIds) {
    if (tileId === end && runs.length > 0) runs[runs.length - 1]++;
    else runs.push(tileId - end, 1);
    end = tileId + 1;
  }
  return runs;
}

export function isListed(runs: number[], tileId: number): boolean {
  let end = 0;
  for (const [i, length] of runs.entries()) {
    end += length;
    if (tileId < end) return i % 2 === 1;
  }
  return false;
}
