// What a build in memory does for a zoom, on any thread.

import { drawTiles } from '../../../core/tile/draw-tiles.ts';
import type { MvtEncoder } from '../../../core/tile/mvt/mvt.ts';
import { runOf, type Store, type TileRun } from '../../../core/tile/tile-run.ts';
import type { Square } from '../../../core/tile/walk.ts';
import { roundWhole, shownAt } from '../../../core/tiler/prepare-zoom.ts';
import { hasPathsIn, needsSurvey, surveyZoom, type ZoomSurvey } from '../../../core/tiler/stats/zoom-survey.ts';
import type { Makings } from '../../../core/tiler/tiling.ts';
import { type DrawnZooms, noteDrawn } from '../../../core/tiler/undrawn.ts';
import type { Topology } from '../../../core/topology/topology.ts';
import type { RoundedZoom } from '../../../core/zoom/rounded-zoom.ts';
import { type Bbox, tileRangesOf } from '../../archive/bbox.ts';
import { surveyInBox } from '../region/described.ts';
import { allowsExcerpts, excerptZoom, squaresWithin } from '../region/excerpt-zoom.ts';

export interface ReadyZoom {
  rounded: RoundedZoom;
  /** Of an excerpt: the number that each of its features has in the whole. */
  features?: Int32Array;
  /** Missing if another zoom's survey stands for this one. */
  survey?: ZoomSurvey;
}

interface Drawing {
  makings: Makings;
  bbox?: Bbox;
  encoder: MvtEncoder;
  store: Store;
  drawnZooms: DrawnZooms;
}

/** Prepares a zoom, or if that will do only what the tiles of a box depend on. */
export function readyZoom(
  makings: Makings,
  zoom: number,
  bbox: Bbox | undefined,
  prepareWhole: (zoom: number) => RoundedZoom,
): ReadyZoom {
  const { settings } = makings;
  const surveyOf = (shown: Topology, isThinned?: boolean): ZoomSurvey | undefined => {
    if (!needsSurvey(makings, zoom, isThinned)) return undefined;
    if (bbox) return surveyInBox(shown, zoom, makings, bbox);
    return surveyZoom(shown, hasPathsIn(shown.shapes.featureStart), zoom, makings);
  };
  const ranges = bbox ? tileRangesOf(bbox, zoom) : [];
  if (ranges.length !== 1 || !allowsExcerpts(settings)) {
    const rounded = prepareWhole(zoom);
    return { rounded, survey: surveyOf(rounded.topology, rounded.isThinned) };
  }
  const shown = shownAt(makings, zoom);
  const ready = excerptZoom(shown, zoom, settings, ranges[0]) ?? { rounded: roundWhole(shown, zoom, settings) };
  return { ...ready, survey: surveyOf(shown) };
}

/** The tiles of some squares, as they are stored. A run that the box cuts is given whole. */
export function* runsOf(
  { rounded, features }: ReadyZoom,
  squares: Square[],
  { makings, bbox, encoder, store, drawnZooms }: Drawing,
): Generator<TileRun> {
  const wanted = bbox ? squaresWithin(rounded, squares, tileRangesOf(bbox, rounded.precision.zoom)) : squares;
  const whole = features ? { ...rounded, topology: makings.topology } : rounded;
  for (const tile of drawTiles(rounded, makings.settings, wanted)) {
    const run = runOf(rounded, tile, store(encoder.encode(tile.drawing)));
    const drawn = tile.drawing.features;
    for (let n = 0; features && n < drawn.length; n++) drawn.data[n] = features[drawn.data[n]];
    noteDrawn(drawnZooms, whole, tile.drawing);
    yield run;
  }
}
