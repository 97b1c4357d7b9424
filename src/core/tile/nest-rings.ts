import { BoxIndex } from '../base/box-index.ts';
import { emptyBoxes, widen } from '../base/boxes.ts';
import { windingStep } from '../base/predicates.ts';
import type { TilePaths } from './tile-paths.ts';

/** Appends rings that do not cross in the order that MVT asks: each outer ring, then its holes. */
export function nestRings(rings: TilePaths, nested: TilePaths): void {
  if (rings.count <= 1) {
    if (rings.count === 1 && twiceArea(rings, 0) > 0) nested.appendRing(rings, 0);
    return;
  }
  const areas = Array.from({ length: rings.count }, (_, ring) => twiceArea(rings, ring));
  const shells = [...areas.keys()].filter((ring) => areas[ring] > 0);
  const holes = [...areas.keys()].filter((ring) => areas[ring] < 0);
  const holesOf = shells.map((): number[] => []);

  const boxes = emptyBoxes(holes.length > 0 ? shells.length : 0);
  const xy = rings.xy.data;
  const starts = rings.starts.data;
  for (let n = 0; 4 * n < boxes.length; n++) {
    for (let i = starts[shells[n]]; i < starts[shells[n] + 1]; i += 2) widen(boxes, 4 * n, xy[i], xy[i + 1]);
  }
  const index = new BoxIndex(boxes);
  for (const hole of holes) {
    // A hole may touch a shell at a vertex, but never in the middle of an edge.
    const x = (xy[starts[hole]] + xy[starts[hole] + 2]) / 2;
    const y = (xy[starts[hole] + 1] + xy[starts[hole] + 3]) / 2;
    const around = index.search(x, y, x, y).sort((a, b) => areas[shells[a]] - areas[shells[b]]);
    // The smallest shell that holds the hole is its own. One must, so the largest needs no test.
    const owner = around.find((n, rank) => rank === around.length - 1 || encloses(rings, shells[n], x, y));
    if (owner !== undefined) holesOf[owner].push(hole);
  }
  shells.forEach((shell, n) => {
    nested.appendRing(rings, shell);
    for (const hole of holesOf[n]) nested.appendRing(rings, hole);
  });
}

export function twiceArea({ xy: { data: xy }, starts }: TilePaths, ring: number): number {
  const end = starts.data[ring + 1];
  let sum = 0;
  for (let i = starts.data[ring], lastX = xy[end - 2], lastY = xy[end - 1]; i < end; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    sum += lastX * y - x * lastY;
    lastX = x;
    lastY = y;
  }
  return sum;
}

function encloses({ xy: { data: xy }, starts }: TilePaths, ring: number, x: number, y: number): boolean {
  const end = starts.data[ring + 1];
  let winding = 0;
  for (let i = starts.data[ring], before = end - 2; i < end; before = i, i += 2) {
    winding += windingStep(xy[before], xy[before + 1], xy[i], xy[i + 1], x, y);
  }
  return winding !== 0;
}
