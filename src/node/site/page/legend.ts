import type { Map as MapLibreMap } from 'maplibre-gl';
import { choicesFor, themeOf } from '../model/choices.ts';
import { coloringOf, colorOf } from '../model/coloring.ts';
import type { MapLayer } from '../model/description.ts';
import { element, swatchOf } from './dom.ts';
import { adviceFor, goToLayer } from './opening.ts';

/** The legend of each shown layer that has one, at the map's zoom. */
export function legendsOf(map: MapLibreMap, shown: MapLayer[], query: URLSearchParams): HTMLElement[] {
  const own = shown.filter(({ role }) => !role);
  return own.flatMap((layer) => {
    const choices = choicesFor(layer, query);
    const { legendAt } = coloringOf(layer, choices);
    const advice = adviceFor(layer, map.getZoom());
    if (advice && own.length > 1) {
      return element(
        'button',
        { className: 'link', onclick: () => goToLayer(map, layer) },
        `${advice} to see ${layer.key}`,
      );
    }
    // Among others, a layer in one colour needs its name. The open list of layers gives that too.
    if (!choices.colorBy) {
      const hasColor = layer.geometry !== 'Polygon' || themeOf(shown, query) === 'none';
      return own.length > 1 && hasColor
        ? element('p', { className: 'plain' }, swatchOf(colorOf(layer), layer.geometry), layer.key)
        : [];
    }
    const { entries, note } = legendAt(map.getZoom());
    const { name } = choices.colorBy;
    const heading = element('h2', {}, layer.isClustered && name === 'point_count' ? 'Points in a cluster' : name);
    if (own.length > 1) heading.append(element('small', {}, layer.key));
    const items = entries.map((entry) => element('li', {}, swatchOf(entry.color, layer.geometry), entry.label));
    const isBrief = choices.colorAs === 'categories' && entries.every(({ label }) => label.length <= 8);
    const list = element('ul', { className: isBrief ? 'brief' : choices.colorAs }, ...items);
    return element('section', {}, heading, list, ...(note ? [element('small', {}, note)] : []));
  });
}
