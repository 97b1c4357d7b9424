import { spanOf } from '../base/boxes.ts';
import { allFigureRulesOf, dissolvedZoomsOf } from '../base/figure-rules.ts';
import type { CheckedOptions, Settings } from '../base/options.ts';
import { firstZoomOf, lastZoomOf, MAX_ZOOM } from '../base/zoom-set.ts';
import { TILE_PIXELS, WORLD } from '../source/mercator.ts';
import { type Census, TILE_WORK, tilesAt } from './census.ts';
import { SURE_WIDTH_STEPS, zoomToSpan } from './feature-size.ts';
import { SPACING_CELL } from './point-spacing.ts';

/** Its last zoom holds borders to 8 cm, which is finer than most surveys. */
const DEEPEST_PICK = 16;
/** Points say nothing of their precision. At this zoom they are placed to a metre. */
const DEEPEST_PICK_FOR_POINTS = 12;
const MOST_TILES = 1_000_000;

/** What further zooms may cost: so many tiles, and this many times the build for bringing out all that it has. */
interface Budget {
  freeTiles: number;
  buildsForAll: number;
}

/** The free tiles take a few seconds, and one lost feature in a hundred may double a build. */
const FOR_LOST_FEATURES: Budget = { freeTiles: 20_000, buildsForAll: 100 };
/** A point that shares a cell of the grid is still in the tile, and large data always has some. */
const FOR_MERGED_POINTS: Budget = { freeTiles: 20_000, buildsForAll: 10 };
/** One that is drawn apart within a pixel lacks only magnifying. */
const FOR_CLOSE_POINTS: Budget = { freeTiles: 1000, buildsForAll: 1 };

/** How many features or points a last zoom fails to show. */
type Shortfall = (zoom: number) => number;

/** Yields the settings that are to be tried, and is told how many features they would thin. */
export type LastZoomSearch = Generator<Settings, Settings, number>;

export function withLastZoom(
  options: CheckedOptions,
  census: Census,
  countCrowded: (tried: Settings) => number,
): Settings {
  return answer(searchLastZoom(options, census), countCrowded);
}

/**
 * Without a last zoom in the options, this picks the one that the detail asks for, and goes on for what that fails to
 * show. It tries settings only with `maxTileBytes`.
 */
export function* searchLastZoom(options: CheckedOptions, census: Census): LastZoomSearch {
  if (options.maxZoom !== undefined) return { ...options, maxZoom: options.maxZoom };
  const { minZoom, extent, maxTileBytes } = options;
  const deeper = (from: number, budget: Budget, total: number, shortfall: Shortfall): number =>
    answer(
      deepestWorthwhile(census, { minZoom, from, budget, total }, (zoom) => zoom),
      shortfall,
    );
  const tooSmall: Shortfall = (zoom) => sumOf(census.featuresBySureZoom.subarray(zoom + 1));
  const merged: Shortfall = (zoom) => pointsCloserThan(SURE_WIDTH_STEPS / extent, zoom, census);
  const close: Shortfall = (zoom) => pointsCloserThan(1 / TILE_PIXELS, zoom, census);
  const featuresOrPoints = Math.max(census.drawn, census.points);

  // Every feature is shown, however late it asks to be.
  let zoom = Math.max(minZoom, zoomForDetail(census), census.latestFirstZoom, zoomForRules(options));
  zoom = deeper(zoom, FOR_LOST_FEATURES, census.drawn, tooSmall);
  zoom = deeper(zoom, FOR_MERGED_POINTS, featuresOrPoints, merged);
  zoom = deeper(zoom, FOR_CLOSE_POINTS, featuresOrPoints, close);
  if (maxTileBytes !== Infinity) {
    const search = { minZoom, from: zoom, budget: FOR_LOST_FEATURES, total: census.drawn };
    zoom = yield* deepestWorthwhile(census, search, (maxZoom) => ({ ...options, minZoom: maxZoom, maxZoom }));
  }
  return { ...options, maxZoom: zoom };
}

function answer<Question, Result>(
  asker: Generator<Question, Result, number>,
  reply: (question: Question) => number,
): Result {
  let step = asker.next();
  while (!step.done) step = asker.next(reply(step.value));
  return step.value;
}

/** The zoom by which each level, the features below them, and the borders and labels have all begun. */
function zoomForRules(options: CheckedOptions): number {
  const starts = allFigureRulesOf(options).flatMap((rules) => {
    const { levels, borders, labels } = rules;
    const afterLevels = lastZoomOf(dissolvedZoomsOf(rules)) + 1;
    const firsts = [...levels, borders, labels].map((part) => (part ? firstZoomOf(part.zooms) : 0));
    return afterLevels > MAX_ZOOM ? firsts : [...firsts, afterLevels];
  });
  return Math.max(...starts);
}

/**
 * The first zoom at which the data's fine detail is two pixels long. Being the last, that zoom is drawn to a sixteenth
 * of a pixel, so a further one would show nothing new of most features.
 */
function zoomForDetail(census: Census): number {
  const { points } = census;
  const span = spanOf(census.box, 0);
  const zoomFor = (detail: number): number => Math.ceil(Math.log2((2 * WORLD) / TILE_PIXELS / detail));

  // A few long edges, such as a box, still deserve to be seen across several tiles.
  let zoom = census.length > 0 ? zoomFor(Math.min(fineEdgeLength(census), span / (2 * TILE_PIXELS))) : 0;
  if (points > 0) zoom = Math.max(zoom, Math.min(DEEPEST_PICK_FOR_POINTS, zoomFor(span / Math.sqrt(points) / 32)));

  zoom = Math.max(0, Math.min(zoom, DEEPEST_PICK));
  while (tilesAt(zoom, census) > MOST_TILES) zoom--;
  return zoom;
}

/**
 * The deepest zoom that shows more than those before it, and whose further work the budget covers. `total` is the number
 * of things that the shortfall is a share of. The shortfall is asked for only where it can matter, as it may be dear.
 */
function* deepestWorthwhile<Question>(
  census: Census,
  { minZoom, from, budget, total }: { minZoom: number; from: number; budget: Budget; total: number },
  about: (zoom: number) => Question,
): Generator<Question, number, number> {
  const isAllowed = (zoom: number): boolean =>
    zoom <= Math.min(DEEPEST_PICK, census.latestLastZoom) && allTilesAt(zoom, census) <= MOST_TILES;
  if (!isAllowed(from + 1)) return from;
  const buildWork = workOf(minZoom, from, census);
  const isWorth = (zoom: number, gain: number): boolean =>
    workOf(from + 1, zoom, census) <= budget.freeTiles * TILE_WORK + (budget.buildsForAll * buildWork * gain) / total;

  const first = yield about(from);
  let best = { zoom: from, left: first };
  for (let zoom = from + 1; best.left > 0 && isAllowed(zoom) && isWorth(zoom, first); zoom++) {
    const left = yield about(zoom);
    if (left < best.left && isWorth(zoom, first - left)) best = { zoom, left };
  }
  return best.zoom;
}

/** Of making these zooms, counted in vertices. */
function workOf(firstZoom: number, lastZoom: number, census: Census): number {
  const vertices = sumOf(census.edgesByLength) + census.points;
  let work = 0;
  for (let zoom = firstZoom; zoom <= lastZoom; zoom++) work += vertices + TILE_WORK * allTilesAt(zoom, census);
  return work;
}

/** With the tiles that points fill. A point has to itself a square some three times as wide as its class of spacing. */
function allTilesAt(zoom: number, census: Census): number {
  const tilesOfPoint = (n: number): number => Math.min(1, ((3 * SPACING_CELL * 2 ** (n + zoom)) / WORLD) ** 2);
  const ofPoints = sumOf(census.pointsBySpacing.map((points, n) => points * tilesOfPoint(n)));
  return Math.min(4 ** zoom, tilesAt(zoom, census) + ofPoints);
}

/** How many points have a neighbour within this share of a tile's side. */
function pointsCloserThan(shareOfTile: number, zoom: number, { pointsBySpacing }: Census): number {
  return sumOf(pointsBySpacing.filter((_, n) => zoomToSpan(SPACING_CELL * 2 ** n, shareOfTile) > zoom));
}

function sumOf(counts: Float64Array): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** The length that a quarter of the edges fall short of, rounded down to a power of two. */
function fineEdgeLength({ edgesByLength }: Census): number {
  let left = sumOf(edgesByLength) / 4;
  let exponent = 0;
  for (; left >= edgesByLength[exponent]; exponent++) left -= edgesByLength[exponent];
  return 2 ** exponent;
}
