import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from 'maplibre-gl';
import type { Layer, Tileset } from './tilesets.ts';

/** TileJSON does not say what geometry a layer has, so each gets every kind. Fills lie lowest, and points on top. */
export function styleOf(tilesets: Tileset[], hiddenKeys: Set<string>): StyleSpecification {
  const stacks = tilesets.flatMap(({ name, layers }) =>
    layers.filter(({ key }) => !hiddenKeys.has(key)).map((layer) => stackOf(name, layer)),
  );
  return {
    version: 8,
    sources: Object.fromEntries(
      tilesets.map(({ name, tileUrl, encoding, minZoom, maxZoom }) => [
        name,
        { type: 'vector', tiles: [tileUrl], encoding, minzoom: minZoom, maxzoom: maxZoom },
      ]),
    ),
    layers: (stacks[0] ?? []).flatMap((_, level) => stacks.map((stack) => stack[level])),
  };
}

function stackOf(source: string, { key, name, colour }: Layer): LayerSpecification[] {
  const drawing = (role: string, geometry: string) => ({
    id: `${key} ${role}`,
    source,
    'source-layer': name,
    filter: ['in', ['geometry-type'], ['literal', [geometry, `Multi${geometry}`]]] as ExpressionSpecification,
  });
  const growing = (from: number, to: number): ExpressionSpecification => [
    'interpolate',
    ['linear'],
    ['zoom'],
    4,
    from,
    12,
    to,
  ];
  return [
    {
      ...drawing('fill', 'Polygon'),
      type: 'fill',
      paint: { 'fill-color': colour, 'fill-opacity': 0.2, 'fill-antialias': false },
    },
    { ...drawing('border', 'Polygon'), type: 'line', paint: { 'line-color': colour, 'line-width': growing(0.4, 1) } },
    { ...drawing('line', 'LineString'), type: 'line', paint: { 'line-color': colour, 'line-width': growing(1.5, 2) } },
    {
      ...drawing('point', 'Point'),
      type: 'circle',
      paint: {
        'circle-color': colour,
        'circle-radius': growing(2.5, 4),
        'circle-stroke-color': '#fff',
        'circle-stroke-width': 0.5,
      },
    },
  ];
}
