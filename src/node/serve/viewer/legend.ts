import { element } from './dom.ts';
import type { Layer, Tileset } from './tilesets.ts';

interface LegendActions {
  isShown(layer: Layer): boolean;
  setShown(layer: Layer, isShown: boolean): void;
  fit(tileset: Tileset): void;
}

/** A tileset's name, which takes the map there, and a switch for each of its layers. */
export function legendOf(tileset: Tileset, actions: LegendActions): HTMLElement {
  const { name, minZoom, maxZoom, attribution, layers } = tileset;
  const fit = element('button', { className: 'fit', title: 'Go there', onclick: () => actions.fit(tileset) }, name);
  const link = element('a', { href: `${encodeURIComponent(name)}.json` }, 'TileJSON');
  return element(
    'section',
    {},
    element('h2', {}, fit),
    element('small', {}, `Zooms ${minZoom} to ${maxZoom} · `, link),
    ...layers.map((layer) => switchOf(layer, actions)),
    element('small', {}, layers.length === 0 ? 'It names no layers.' : attribution),
  );
}

function switchOf(layer: Layer, actions: LegendActions): HTMLElement {
  const box = element('input', { type: 'checkbox', checked: actions.isShown(layer) });
  box.style.accentColor = layer.colour;
  box.onchange = () => actions.setShown(layer, box.checked);
  return element('label', {}, box, ` ${layer.name}`);
}
