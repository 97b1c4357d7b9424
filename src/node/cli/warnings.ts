import { describeNotices } from '../../core/source/notices.ts';
import type { BuildSummary, ZoomSummary } from '../build/summary.ts';
import { formatCount, largestTileCells } from './summary-text.ts';

/** Larger tiles are slow to load and to draw, and some hosts refuse them. */
const LARGE_TILE_BYTES = 500_000;

/** Everything in which the tiles fall short of the input or of the promise. */
export function warningsOf(summary: BuildSummary, { maxTileBytes }: { maxTileBytes?: number }): string[] {
  const { warnings, notices, advice, concessions, zooms } = summary;
  const ofTiles = [thinning(zooms), largeTiles(summary, maxTileBytes), undrawnHoles(zooms)];
  return [...warnings, ...describeNotices(notices), ...advice, ...concessions, ...ofTiles.flat()];
}

function thinning(zooms: ZoomSummary[]): string[] {
  const thinned = zooms.filter(({ isThinned }) => isThinned);
  if (thinned.length === 0) return [];
  return [
    `To fit --max-tile-bytes, the smallest or lowest-ranked features are merged or dropped at ${named(thinned)}.`,
  ];
}

function largeTiles({ zooms, geometries }: BuildSummary, limit: number | undefined): string[] {
  const { over, worst } = beyond(zooms, limit ?? LARGE_TILE_BYTES, ({ largestTile }) => largestTile?.bytes);
  if (!worst) return [];
  const [size, tile] = largestTileCells(worst);
  const largest = `the largest at ${named(over)} is ${tile}, with ${size}`;
  const remedy = 'drop properties with -y or -x, start at a later zoom with -Z';
  return limit === undefined
    ? [
        `tiles over ${LARGE_TILE_BYTES / 1000} kB load slowly, and ${largest}; ${lightening(geometries, over)}, ${remedy}, or set --max-tile-bytes`,
      ]
    : [`some tiles are over --max-tile-bytes with nothing left to drop, and ${largest}; ${remedy}, or raise the limit`];
}

/** What suits the commonest type of geometry. */
function lightening({ points, lines, polygons }: BuildSummary['geometries'], heavyZooms: ZoomSummary[]): string {
  if (points > Math.max(lines, polygons))
    return 'group the points with --cluster 50 or thin them with --point-spacing 10 --rank PROPERTY';
  const dissolving = `--dissolve PROPERTY:-${heavyZooms[heavyZooms.length - 1].zoom}`;
  return lines > polygons
    ? `leave out short lines with --min-length 4 or join them with ${dissolving}`
    : `merge small polygons with --min-area 4 or into regions with ${dissolving}`;
}

function undrawnHoles(zooms: ZoomSummary[]): string[] {
  const { over, worst } = beyond(zooms, 0, ({ tooManyHoles }) => tooManyHoles?.holes);
  if (!worst?.tooManyHoles) return [];
  const { x, y, holes } = worst.tooManyHoles;
  const most = `one in tile ${worst.zoom}/${x}/${y} has ${formatCount(holes)}`;
  return [`MapLibre draws 499 holes of a polygon, too few at ${named(over)}, where ${most}; add --cut-holes`];
}

/** The zooms whose measure is over a limit, and the one that is most so. */
function beyond(zooms: ZoomSummary[], limit: number, measure: (zoom: ZoomSummary) => number | undefined) {
  const amount = (zoom: ZoomSummary): number => measure(zoom) ?? 0;
  const over = zooms.filter((zoom) => amount(zoom) > limit);
  return { over, worst: over.toSorted((a, b) => amount(b) - amount(a)).at(0) };
}

function named(zooms: ZoomSummary[]): string {
  return `${zooms.length === 1 ? 'zoom' : 'zooms'} ${zooms.map(({ zoom }) => zoom).join(', ')}`;
}
