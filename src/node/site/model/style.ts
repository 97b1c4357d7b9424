import type { LayerSpecification, SourceSpecification, StyleSpecification } from 'maplibre-gl';
import { choicesFor, themeOf } from './choices.ts';
import { layersOf, type MapDescription, type MapLayer, type MapTileset } from './description.ts';
import { drawingsOf, idOf, PARTS } from './drawings.ts';
import { FONT, FONT_RANGES, fontFileOf } from './fonts.ts';
import { BACKGROUND } from './palettes.ts';

/** The MapLibre style of a map, with the choices of `query`. The fonts are in the folder `filesUrl`. */
export function styleOf(description: MapDescription, query: URLSearchParams, filesUrl: string): StyleSpecification {
  const layers = layersOf(description);
  const isShown = (layer: MapLayer): boolean => choicesFor(layer, query).isShown;
  const theme = themeOf(layers, query);
  const drawn = layers.map((layer) => {
    const siblings = layers.filter(({ tileset }) => tileset === layer.tileset);
    const origin = siblings.find(({ name }) => name === layer.of) ?? layer;
    const borders = siblings.find((other) => other.role === 'borders' && other.of === layer.name && isShown(other));
    const setting = { origin, originChoices: choicesFor(origin, query), theme, bordersZoom: borders?.minZoom };
    return { layer, drawings: drawingsOf(layer, choicesFor(layer, query), setting) };
  });
  const styleLayers = PARTS.flatMap((part) =>
    drawn.flatMap(({ layer, drawings }) => {
      const drawing = drawings[part] as { layout?: object } | undefined;
      const place = { id: idOf(layer, part), source: layer.tileset.name, 'source-layer': layer.name };
      const layout = { ...drawing?.layout, ...(!isShown(layer) && { visibility: 'none' }) };
      return drawing ? ({ ...place, ...drawing, layout } as LayerSpecification) : [];
    }),
  );
  const fontFaces = Object.entries(FONT_RANGES).map(([part, ranges]) => {
    return { url: `${filesUrl}/${fontFileOf(part)}`, 'unicode-range': ranges };
  });
  return {
    version: 8,
    name: description.title,
    ...viewOf(description.tilesets[0]),
    'font-faces': { [FONT]: fontFaces },
    sources: Object.fromEntries(description.tilesets.map((tileset) => [tileset.name, sourceOf(tileset)])),
    layers: [{ id: 'background', type: 'background', paint: { 'background-color': BACKGROUND } }, ...styleLayers],
  };
}

function sourceOf({ tileUrl, encoding, minZoom, maxZoom, bounds, attribution }: MapTileset): SourceSpecification {
  return {
    type: 'vector',
    tiles: [tileUrl],
    minzoom: minZoom,
    maxzoom: maxZoom,
    // Older versions of MapLibre, and other programs, know no encoding.
    ...(encoding !== 'mvt' && { encoding }),
    ...(bounds && { bounds }),
    ...(attribution && { attribution }),
  };
}

/** For other pages. Ours fits the map to its window. */
function viewOf({ center, extent, minZoom, maxZoom }: MapTileset): Pick<StyleSpecification, 'center' | 'zoom'> {
  const degrees = Math.max(extent[2] - extent[0], extent[3] - extent[1]);
  return { center, zoom: Math.max(minZoom, Math.min(maxZoom, Math.floor(Math.log2(360 / degrees)))) };
}
