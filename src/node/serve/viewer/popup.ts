import { type MapGeoJSONFeature, type Map as MapLibreMap, type Point, Popup } from 'maplibre-gl';
import { element } from './dom.ts';

/** How far a click may miss a line or a point. */
const REACH_PIXELS = 4;
const MOST_FEATURES = 20;

export function showPropertiesOnClick(map: MapLibreMap): void {
  const popup = new Popup({ maxWidth: 'min(360px, 90vw)', closeOnClick: false });
  map.on('click', ({ point, lngLat }) => {
    const features = featuresAt(map, point);
    popup.remove();
    if (features.length === 0) return;
    const content = element('div', { className: 'features' }, ...features.slice(0, MOST_FEATURES).map(tableOf));
    if (features.length > MOST_FEATURES) content.append(`and ${features.length - MOST_FEATURES} more`);
    popup.setLngLat(lngLat).setDOMContent(content).addTo(map);
  });
}

/** The topmost first. A feature that is drawn by several tiles is given once. */
function featuresAt(map: MapLibreMap, { x, y }: Point): MapGeoJSONFeature[] {
  const near = map.queryRenderedFeatures([
    [x - REACH_PIXELS, y - REACH_PIXELS],
    [x + REACH_PIXELS, y + REACH_PIXELS],
  ]);
  const hits = [
    ...near.filter(({ geometry }) => !geometry.type.endsWith('Polygon')),
    ...map.queryRenderedFeatures([x, y]).filter(({ layer }) => layer.type === 'fill'),
  ];
  return [...new Map(hits.map((hit) => [JSON.stringify([hit.layer.id, hit.id, hit.properties]), hit])).values()];
}

function tableOf({ source, sourceLayer, id, geometry, properties }: MapGeoJSONFeature): HTMLElement {
  const rows = Object.entries(properties).map(([key, value]) =>
    element('tr', {}, element('th', { scope: 'row' }, key), element('td', {}, String(value))),
  );
  return element(
    'section',
    {},
    element('h2', {}, source === sourceLayer ? source : `${source} / ${sourceLayer}`),
    element('small', {}, id === undefined ? geometry.type : `${geometry.type}, id ${id}`),
    element('table', {}, ...rows),
  );
}
