import { viewsOf } from '../../generalise/scheme.ts';
import { shownAt } from '../prepare-zoom.ts';
import type { Makings } from '../tiling.ts';
import { TilesetSurvey } from './tileset-survey.ts';
import type { Tilestats } from './tilestats.ts';
import { hasPathsIn, surveyZoom } from './zoom-survey.ts';

/** The statistics of a source whose tiles are not made yet. They are a build's, but for what `maxTileBytes` thins. */
export function tilestatsOfSource(makings: Makings): Tilestats {
  const survey = new TilesetSurvey(makings);
  for (const view of viewsOf(makings.scheme, makings.settings)) {
    const zoom = view[view.length - 1];
    const shown = shownAt(makings, zoom);
    survey.add(surveyZoom(shown, hasPathsIn(shown.shapes.featureStart), zoom, makings));
  }
  return survey.finish();
}
