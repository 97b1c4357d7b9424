import { CELL_RADIUS } from '../base/cells.ts';
import type { Settings } from '../base/options.ts';
import { ruleConcessionsOf, ruleWarningsOf } from '../generalise/rule-warnings.ts';
import type { Scheme } from '../generalise/scheme.ts';
import { extentAt, LAST_ZOOM_FACTOR, limitPixelsOf, precisionAt } from '../simplify/precision.ts';
import type { Layer } from '../source/attributes.ts';
import { latitudeToY, metresPerUnit, TILE_PIXELS } from '../source/mercator.ts';
import { LINE, POINT, POLYGON, type Source } from '../source/source.ts';
import { chosenIndependence } from '../topology/independence.ts';
import { adviceOn } from '../topology/snapping/advice.ts';
import type { NearMisses } from '../topology/snapping/near-misses.ts';
import type { Snapping } from '../topology/snapping/snap.ts';
import type { Census } from './census.ts';
import type { TilesetInfo } from './tileset-info.ts';

/** What joining the borders found. */
interface Joining {
  scheme: Scheme;
  census: Census;
  snapped?: Snapping;
  nearMisses?: NearMisses;
}

export function describeTileset(
  { bounds, notices }: Pick<Source, 'bounds' | 'notices'>,
  { scheme, census, snapped, nearMisses }: Joining,
  settings: Settings,
): TilesetInfo {
  const { drawn, withoutSize, outsideZooms } = census;
  const { pixel, stepsPerUnit } = precisionAt(settings.maxZoom, settings);
  const nearestEquator = Math.max(0, bounds[1], -bounds[3]);
  const countOf = (type: number): number => census.layers.reduce((sum, { counts }) => sum + counts[type], 0);
  const hasBorders = scheme.rules.some(({ borders }) => borders);
  return {
    minZoom: settings.minZoom,
    maxZoom: settings.maxZoom,
    bounds,
    layers: scheme.layers,
    features: drawn,
    geometries: { points: countOf(POINT), lines: countOf(LINE), polygons: countOf(POLYGON) },
    precisionMetres:
      Math.max(pixel * limitPixelsOf(settings.method), CELL_RADIUS / stepsPerUnit) *
      metresPerUnit(latitudeToY(nearestEquator)),
    notices: { ...notices, withoutSize: notices.withoutSize + withoutSize, outsideZooms },
    concessions: [
      ...concessionsOf(settings),
      ...describeIndependence(scheme.layers.slice(0, scheme.rules.length), settings),
      ...ruleConcessionsOf(scheme, census.layers),
      ...(snapped ? [describeSnapping(snapped)] : []),
    ],
    advice: [
      ...ruleWarningsOf(scheme, census.layers),
      ...(nearMisses ? adviceOn(nearMisses, { finestStep: 1 / stepsPerUnit, hasBorders }) : []),
    ],
  };
}

const count = (number: number): string => number.toLocaleString('en-US');

function describeIndependence(layers: Layer[], settings: Settings): string[] {
  const loss =
    'its features are simplified one by one: they share no borders, may cross anew, and may lose points that they held';
  return layers
    .filter(({ independent }) => independent)
    .map(({ name }) =>
      chosenIndependence(settings, name)
        ? `Layer "${name}" is independent, so ${loss}.`
        : `Layer "${name}" crosses itself very often, so ${loss}. --no-independent joins them, in more time and bytes.`,
    );
}

function describeSnapping({ moved, inserted, farthestMetres }: Snapping): string {
  const steps = `moved ${count(moved)} vertices and put ${count(inserted)} into edges`;
  return `Snapping ${steps}, by up to ${Number(farthestMetres.toPrecision(2))} m. The half pixel counts from there.`;
}

function concessionsOf(settings: Settings): string[] {
  const { extent, pixelRatio, buffer, method, topology, cutHoles } = settings;
  const concessions: string[] = [];
  const roundingPixels = (CELL_RADIUS * TILE_PIXELS * pixelRatio) / extent;
  const zoomsPastLast = Math.floor(Math.log2(0.5 / roundingPixels));
  const cause = `At extent ${extent} and pixel ratio ${pixelRatio}`;
  if (zoomsPastLast < 0) {
    concessions.push(`${cause}, rounding alone moves a border by up to ${roundingPixels.toFixed(2)} pixels.`);
  } else if (2 ** zoomsPastLast < LAST_ZOOM_FACTOR) {
    concessions.push(`${cause}, the half pixel holds for ${zoomsPastLast} of the 3 zooms past the last.`);
  }
  if (limitPixelsOf(method) > 0.5) {
    concessions.push(`With the method ${method}, a border may be ${limitPixelsOf(method)} pixels from its source.`);
  }
  if (topology === 'off') concessions.push('With topology off, borders may cross and points may change sides.');
  if (cutHoles) concessions.push('A polygon that is cut for its holes shows the cuts if its outline is stroked.');
  if (pixelRatio < 1) {
    concessions.push(`At pixel ratio ${pixelRatio}, a border may be ${0.5 / pixelRatio} map pixels from its source.`);
  }
  if (extent < 8192) concessions.push(`At extent ${extent}, parts thinner than ${1024 / extent} pixels may close up.`);
  const stepPixels = TILE_PIXELS / extentAt(settings.minZoom, settings);
  if (stepPixels > TILE_PIXELS / extent) {
    concessions.push(
      `Compact tiles have a grid step of ${stepPixels} pixels before the last zoom, so parts thinner than ${2 * stepPixels} pixels may close up, points that near a border may land on it, and seams may be as wide.`,
    );
  }
  if (buffer * TILE_PIXELS <= extent) concessions.push('With a buffer of a pixel or less, strokes show tile edges.');
  return concessions;
}
