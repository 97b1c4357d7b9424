// What a build with a `bbox` says of itself.

import { DovetileError } from '../../../core/base/errors.ts';
import { ALL_ZOOMS, type ZoomRange, zoomsIn } from '../../../core/base/zoom-set.ts';
import { viewsOf } from '../../../core/generalise/scheme.ts';
import { latitudeToY, longitudeToX, WORLD } from '../../../core/source/mercator.ts';
import { LINE, POINT, POLYGON, type Source } from '../../../core/source/source.ts';
import { type Rules, surveyZoom, type ZoomSurvey } from '../../../core/tiler/stats/zoom-survey.ts';
import type { TilesetInfo } from '../../../core/tiler/tileset-info.ts';
import type { Makings } from '../../../core/tiler/tiling.ts';
import { type DrawnZooms, findUndrawn, type Undrawn } from '../../../core/tiler/undrawn.ts';
import { firstDerivedOf, type TopologyData } from '../../../core/topology/topology.ts';
import { type Bbox, boundsWithin, halvesOf, tileRangesOf } from '../../archive/bbox.ts';
import { type Box, liesWithin, touchTestOf } from './features-in-boxes.ts';

export function latticeBoxesOf(bbox: Bbox): Box[] {
  const rowOf = (latitude: number): number => Math.max(0, Math.min(WORLD, latitudeToY(latitude)));
  return halvesOf(bbox).map(([west, south, east, north]) => [
    longitudeToX(west),
    rowOf(north),
    longitudeToX(east),
    rowOf(south),
  ]);
}

/** The source with its bounds cut to the box. Throws `NOTHING_TO_DRAW` if they miss it, before any time is spent on it. */
export function withBoundsIn(source: Source, bbox: Bbox | undefined): Source {
  const isEmpty = source.bounds[0] > source.bounds[2];
  if (!bbox || isEmpty) return source;
  const bounds = boundsWithin(source.bounds, bbox);
  if (bounds) return { ...source, bounds };
  throw emptyBox(bbox, `the data lies within ${source.bounds}`);
}

/** By geometry type: the features that touch the box, and have a zoom among these. Those of pieces add up. */
export function countInBox(topology: TopologyData, bbox: Bbox, zooms: ZoomRange): number[] {
  const touches = touchTestOf(topology, latticeBoxesOf(bbox));
  const [counts, wanted] = [Array(POLYGON + 1).fill(0), zoomsIn(zooms)];
  for (let feature = 0; feature < firstDerivedOf(topology); feature++) {
    if (topology.featureZooms[feature] & wanted && touches(feature)) counts[topology.featureType[feature]]++;
  }
  return counts;
}

/** Takes the counts of all pieces. Throws `NOTHING_TO_DRAW` if the box has none of the features that there are. */
export function withCountsIn(info: TilesetInfo, bbox: Bbox, counts: number[][]): TilesetInfo {
  const [points, lines, polygons] = [POINT, LINE, POLYGON].map((type) =>
    counts.reduce((sum, ofPiece) => sum + ofPiece[type], 0),
  );
  const features = points + lines + polygons;
  if (features === 0 && info.features > 0) throw emptyBox(bbox, 'no feature touches it at these zooms');
  return { ...info, features, geometries: { points, lines, polygons } };
}

/** Only a feature that is wholly in the box is sure to have had all its tiles made. */
export function findUndrawnIn(makings: Makings, drawnZooms: DrawnZooms, bbox: Bbox | undefined): Undrawn[] {
  if (!bbox) return findUndrawn(makings, drawnZooms);
  const boxes = latticeBoxesOf(bbox);
  const excuse = (zooms: number, feature: number) => (liesWithin(makings.topology, feature, boxes) ? zooms : ALL_ZOOMS);
  return findUndrawn(makings, Int32Array.from(drawnZooms, excuse));
}

/** Of the features in the tiles that the box touches at the last zoom of this one's view. */
export function surveyInBox(shown: TopologyData, zoom: number, rules: Rules, bbox: Bbox): ZoomSurvey {
  const last =
    viewsOf(rules.scheme, rules.settings)
      .find((view) => view.includes(zoom))
      ?.at(-1) ?? zoom;
  const side = WORLD / 2 ** last;
  const boxes = tileRangesOf(bbox, last).map(
    ({ minX, minY, maxX, maxY }): Box => [minX * side, minY * side, (maxX + 1) * side, (maxY + 1) * side],
  );
  return surveyZoom(shown, touchTestOf(shown, boxes), zoom, rules);
}

function emptyBox(bbox: Bbox, cause: string): DovetileError {
  const remedy = 'check that it is west, south, east and north, with longitudes first';
  return new DovetileError('NOTHING_TO_DRAW', `nothing to draw in the bbox ${bbox}: ${cause}; ${remedy}`);
}
