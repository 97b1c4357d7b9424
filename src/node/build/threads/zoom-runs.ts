// What a build in memory does with a prepared zoom, on any thread.

import type { Settings } from '../../../core/base/options.ts';
import { drawTiles } from '../../../core/tile/draw-tiles.ts';
import type { MvtEncoder } from '../../../core/tile/mvt/mvt.ts';
import { runOf, type Store, type TileRun } from '../../../core/tile/tile-run.ts';
import type { Square } from '../../../core/tile/walk.ts';
import {
  hasPathsIn,
  needsSurvey,
  type Rules,
  surveyZoom,
  type ZoomSurvey,
} from '../../../core/tiler/stats/zoom-survey.ts';
import { type DrawnZooms, noteDrawn } from '../../../core/tiler/undrawn.ts';
import type { RoundedZoom } from '../../../core/zoom/rounded-zoom.ts';

interface Drawing {
  settings: Settings;
  encoder: MvtEncoder;
  store: Store;
  drawnZooms: DrawnZooms;
}

/** The tiles of some squares, or of the whole zoom, as they are stored. */
export function* runsOf(
  rounded: RoundedZoom,
  { settings, encoder, store, drawnZooms }: Drawing,
  squares?: Square[],
): Generator<TileRun> {
  for (const tile of drawTiles(rounded, settings, squares)) {
    noteDrawn(drawnZooms, rounded, tile.drawing);
    yield runOf(rounded, tile, store(encoder.encode(tile.drawing)));
  }
}

/** Nothing if another zoom's survey stands for this one. */
export function surveyOf({ topology, precision, isThinned }: RoundedZoom, rules: Rules): ZoomSurvey | undefined {
  if (!needsSurvey(rules, precision.zoom, isThinned)) return undefined;
  return surveyZoom(topology, hasPathsIn(topology.shapes.featureStart), precision.zoom, rules);
}
