import { spanOf } from '../base/boxes.ts';
import type { CheckedOptions, Settings } from '../base/options.ts';
import { TILE_PIXELS } from '../simplify/precision.ts';
import { WORLD } from '../source/mercator.ts';
import { type Census, tilesAt } from './census.ts';

/** Its last zoom holds borders to 8 cm, which is finer than most surveys. */
const DEEPEST_PICK = 16;
/** Points say nothing of their precision. At this zoom they are placed to a metre. */
const DEEPEST_PICK_FOR_POINTS = 12;
const MOST_TILES = 1_000_000;

export function withLastZoom(options: CheckedOptions, census: Census): Settings {
  return { ...options, maxZoom: options.maxZoom ?? Math.max(options.minZoom, pickLastZoom(census)) };
}

/**
 * Picks the first zoom at which the data's fine detail is two pixels long. Being the last, that zoom is drawn to a
 * sixteenth of a pixel, so a further one would show nothing new.
 */
function pickLastZoom(census: Census): number {
  const { points } = census;
  const span = spanOf(census.box, 0);
  const zoomFor = (detail: number): number => Math.ceil(Math.log2((2 * WORLD) / TILE_PIXELS / detail));

  // A few long edges, such as a box, still deserve to be seen across several tiles.
  let zoom = census.length > 0 ? zoomFor(Math.min(fineEdgeLength(census), span / (2 * TILE_PIXELS))) : 0;
  if (points > 0) zoom = Math.max(zoom, Math.min(DEEPEST_PICK_FOR_POINTS, zoomFor(span / Math.sqrt(points) / 32)));

  zoom = Math.max(0, Math.min(zoom, DEEPEST_PICK));
  while (tilesAt(zoom, census) > MOST_TILES) zoom--;
  // Every feature is shown, however late it asks to be.
  return Math.max(zoom, census.latestFirstZoom);
}

/** The length that a quarter of the edges fall short of, rounded down to a power of two. */
function fineEdgeLength({ edgesByLength }: Census): number {
  let left = edgesByLength.reduce((sum, count) => sum + count) / 4;
  let exponent = 0;
  for (; left >= edgesByLength[exponent]; exponent++) left -= edgesByLength[exponent];
  return 2 ** exponent;
}
