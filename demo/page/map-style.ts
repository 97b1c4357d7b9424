import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from 'maplibre-gl';
import { GUIDES_LAYER, LAYER } from '../model.ts';
import { CRACK, MARK, SEA, TINTS, ZONE } from '../palette.ts';

export const SOURCE = 'tiles';

/** The editor's layer of outlines and lines. */
export const BORDERS = 'borders';

export const EMPTY_STYLE: StyleSpecification = {
  version: 8,
  sources: {},
  layers: [{ id: 'sea', type: 'background', paint: { 'background-color': SEA } }],
};

const isGuide = (kind: string): ExpressionSpecification => ['==', ['get', 'kind'], kind];
const isOfType = (type: string): ExpressionSpecification => ['==', ['geometry-type'], type];
const tint = ['match', ['get', 'tint'], ...TINTS.flatMap((colour, n) => [n, colour]), TINTS[0]];

/**
 * The same on both sides. The loud colour lies under the polygons, along the source's shared borders only, so it
 * shows where two neighbours part. A wider band of sea along every coast wipes it out there: water near a border
 * is nearer still to a coast, and so is land that a simplified coast has left bare.
 */
export const LAYERS: LayerSpecification[] = [
  {
    id: 'cracks',
    type: 'line',
    source: SOURCE,
    'source-layer': GUIDES_LAYER,
    filter: isGuide('border'),
    layout: { 'line-cap': 'round' },
    paint: { 'line-color': CRACK, 'line-width': 5 },
  },
  {
    id: 'coasts',
    type: 'line',
    source: SOURCE,
    'source-layer': GUIDES_LAYER,
    filter: isGuide('coast'),
    layout: { 'line-join': 'round', 'line-cap': 'round' },
    paint: { 'line-color': SEA, 'line-width': 8 },
  },
  {
    id: 'short-coasts',
    type: 'circle',
    source: SOURCE,
    'source-layer': GUIDES_LAYER,
    filter: isOfType('Point'),
    paint: { 'circle-color': SEA, 'circle-radius': 4.5 },
  },
  {
    id: 'polygons',
    type: 'fill',
    source: SOURCE,
    'source-layer': LAYER,
    filter: isOfType('Polygon'),
    // Antialiasing bleeds a polygon outward, over the cracks.
    paint: { 'fill-color': tint as ExpressionSpecification, 'fill-antialias': false },
  },
  {
    id: 'lines',
    type: 'line',
    source: SOURCE,
    'source-layer': LAYER,
    filter: isOfType('LineString'),
    paint: { 'line-color': MARK, 'line-width': 1 },
  },
  {
    id: 'points',
    type: 'circle',
    source: SOURCE,
    'source-layer': LAYER,
    filter: isOfType('Point'),
    paint: { 'circle-color': MARK, 'circle-radius': 2 },
  },
];

const data = { source: SOURCE, 'source-layer': LAYER };

/** The editor outlines every shape, and lights up those that the last edit changed. */
export const EDITOR_LAYERS: LayerSpecification[] = [
  ...LAYERS.filter(({ id }) => id === 'polygons' || id === 'points'),
  {
    id: 'changed',
    type: 'fill',
    ...data,
    filter: isOfType('Polygon'),
    paint: {
      'fill-color': ZONE,
      'fill-opacity': ['case', ['boolean', ['feature-state', 'isChanged'], false], 0.3, 0],
      'fill-antialias': false,
    },
  },
  {
    id: BORDERS,
    type: 'line',
    ...data,
    layout: { 'line-join': 'round' },
    paint: { 'line-color': MARK, 'line-width': 1 },
  },
];
