// What spares a build with a `bbox` the work on the rest of a zoom.

import type { Settings } from '../../../core/base/options.ts';
import { indexesSegments } from '../../../core/simplify/methods/choices.ts';
import { precisionAt } from '../../../core/simplify/precision.ts';
import { simplifyZoom } from '../../../core/simplify/simplify-zoom.ts';
import { selectAttributes } from '../../../core/source/select-features.ts';
import { boxOfTiles } from '../../../core/tile/tile-drawer.ts';
import { type Square, walkSquares } from '../../../core/tile/walk.ts';
import { excerptOf } from '../../../core/tiler/local/excerpt.ts';
import type { LocalZoom } from '../../../core/tiler/local/local-zooms.ts';
import { Surroundings } from '../../../core/tiler/local/surroundings.ts';
import type { Topology } from '../../../core/topology/topology.ts';
import { roundZoom } from '../../../core/zoom/round-zoom.ts';
import type { RoundedZoom } from '../../../core/zoom/rounded-zoom.ts';
import { shareOfSquare, type TileRange } from '../../archive/bbox.ts';

/** An excerpt costs more for its size than the whole does. */
const MOST_SHARE = 1 / 4;

/** As for tiles on demand: some options make choices that run through a whole zoom. */
export function allowsExcerpts(settings: Settings): boolean {
  return settings.maxTileBytes === Infinity && !indexesSegments(settings);
}

/** A zoom that is right within a range of its tiles. Nothing if they depend on too much of it. */
export function excerptZoom(
  shown: Topology,
  zoom: number,
  settings: Settings,
  range: TileRange,
): LocalZoom | undefined {
  const precision = precisionAt(zoom, settings);
  const [first, last] = [boxOfTiles(precision, range.minX, range.minY), boxOfTiles(precision, range.maxX, range.maxY)];
  const window = Float64Array.of(first.minX, first.minY, last.maxX, last.maxY).map((at) => at / precision.stepsPerUnit);
  const paths = shown.index.paths.search(window[0], window[1], window[2], window[3]).length;
  const mostVertices = MOST_SHARE * (shown.arcs.xy.length / 2 + shown.shapes.pathFeature.length) - paths;
  const surroundings = new Surroundings(shown);
  const arcs = mostVertices > 0 && surroundings.arcsFor(window, precision, mostVertices);
  if (!arcs) return undefined;
  const { topology, features, foreign } = excerptOf(surroundings, window, arcs, precision);
  const own = { ...topology, attributes: selectAttributes(shown.attributes, features) };
  return { rounded: roundZoom(simplifyZoom(own, zoom, settings, { foreign })), features };
}

/** The parts of some squares that have tiles in the ranges. One whose tiles all look the same is not divided. */
export function squaresWithin(rounded: RoundedZoom, squares: Square[], ranges: TileRange[]): Square[] {
  const shareOf = ({ node: [x, y, depth] }: Square) => {
    const width = 2 ** (rounded.precision.zoom - depth);
    return shareOfSquare(ranges, x * width, y * width, width);
  };
  const kept: Square[] = [];
  for (const whole of squares) {
    for (const square of shareOf(whole) === 'none' ? [] : walkSquares(rounded, whole, (s) => shareOf(s) !== 'some')) {
      if (shareOf(square) !== 'none') kept.push({ node: square.node, selection: square.selection.slice() });
    }
  }
  return kept;
}
