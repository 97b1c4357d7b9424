import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import type { Selection } from './select.ts';
import { type Square, walkSquares, wholeWorld } from './walk.ts';

// Work is counted in vertices. A batch is some 50 ms of it: enough to be worth posting, little enough to share evenly.
const BATCH_WORK = 200_000;
const PATH_WORK = 10;
const TILE_WORK = 100;
/** Only a part of a long path lies in any one square. */
const MOST_WORK_OF_PATH = 5000;

/** Divides a zoom's tiles into batches of squares, in order, which any thread can make. */
export function batchesOf(rounded: RoundedZoom): Square[][] {
  const batches: Square[][] = [];
  let work = Infinity;
  const isSmallEnough = (square: Square): boolean => workOf(square, rounded) < BATCH_WORK;
  for (const square of walkSquares(rounded, wholeWorld(rounded), isSmallEnough)) {
    if (work >= BATCH_WORK) {
      batches.push([]);
      work = 0;
    }
    batches[batches.length - 1].push({ node: square.node, selection: square.selection.slice() });
    work += workOf(square, rounded);
  }
  return batches;
}

function workOf({ node, selection }: Square, { pathStart, precision }: RoundedZoom): number {
  const work = workOfPaths(selection, pathStart);
  const width = 2 ** (precision.zoom - node[2]);
  // Lines and borders pass about as many tiles as a square is wide.
  return work === 0 ? TILE_WORK : work + TILE_WORK * width * Math.min(width, selection.length);
}

/** Counts no further than a batch. */
function workOfPaths(selection: Selection, pathStart: Int32Array): number {
  let work = 0;
  for (let n = 0; n < selection.length && work < BATCH_WORK; n += 2) {
    const vertices = pathStart[selection[n] + 1] - pathStart[selection[n]];
    if (selection[n + 1] === 0) work += PATH_WORK + Math.min(vertices, MOST_WORK_OF_PATH);
  }
  return work;
}
