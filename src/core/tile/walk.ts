import { getChildren, type Tile } from '@mapbox/tilebelt';
import { zxyToTileId } from 'pmtiles';
import { IntList } from '../base/lists.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { pathsNearTile } from './paths-near.ts';
import { narrow, type Selection, selectionOf } from './select.ts';
import { boxOfTiles } from './tile-drawer.ts';

/** A node of the quadtree, which stands for all the tiles below it at the zoom being made. */
export interface Square {
  node: Tile;
  /** The paths that matter to it. */
  selection: Selection;
}

export function wholeWorld(rounded: RoundedZoom): Square {
  const paths = new Int32Array(rounded.pathStart.length - 1);
  for (let path = 0; path < paths.length; path++) paths[path] = path;
  return { node: [0, 0, 0], selection: selectionOf(rounded, paths) };
}

/** One tile as a square, at a cost in proportion to the paths near it. */
export function squareOfTile(rounded: RoundedZoom, x: number, y: number): Square {
  const { topology, precision } = rounded;
  const paths = Int32Array.from(pathsNearTile(topology, precision, x, y, precision.limitSteps + 1)).sort();
  return { node: [x, y, precision.zoom], selection: selectionOf(rounded, paths) };
}

/**
 * Walks down the quadtree from a square, in the order of PMTiles ids, to the squares that hold something and are
 * single tiles, or small enough, or passed by no path. All tiles in one of the last kind look the same.
 * A square's selection holds until the next square is asked for.
 */
export function* walkSquares(
  rounded: RoundedZoom,
  from: Square,
  isSmallEnough: (square: Square) => boolean = () => false,
): Generator<Square> {
  const { zoom } = rounded.precision;
  const lists = Array.from({ length: zoom + 1 }, () => new IntList());
  const waiting: Tile[] = [];
  for (let node: Tile | undefined = [from.node[0], from.node[1], from.node[2]]; node; node = waiting.pop()) {
    const [x, y, depth] = node;
    const tiles = 2 ** (zoom - depth);
    const above = depth === from.node[2] ? from.selection : lists[depth - 1].view();
    const isCrossed = narrow(rounded, above, boxOfTiles(rounded.precision, x * tiles, y * tiles, tiles), lists[depth]);
    if (lists[depth].length === 0) continue;
    const square = { node, selection: lists[depth].view() };
    if (!isCrossed || depth === zoom || isSmallEnough(square)) yield square;
    else waiting.push(...childrenLastFirst(node));
  }
}

function childrenLastFirst(node: Tile): Tile[] {
  const children = getChildren(node);
  const ordered = children.slice();
  // The four have ids in a row, and the first id of a zoom is one more than a multiple of four.
  for (const child of children) ordered[3 - ((zxyToTileId(child[2], child[0], child[1]) - 1) % 4)] = child;
  return ordered;
}

/** The first PMTiles id among a node's tiles at this zoom. The others follow it without a gap. */
export function firstTileIdOf([x, y, depth]: Tile, zoom: number): number {
  const rank = zxyToTileId(depth, x, y) - zxyToTileId(depth, 0, 0);
  return zxyToTileId(zoom, 0, 0) + rank * 4 ** (zoom - depth);
}
