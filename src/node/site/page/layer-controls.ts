import { AUTOMATIC, choicesFor, offeredProperties, themeOf } from '../model/choices.ts';
import { colorOf } from '../model/coloring.ts';
import type { MapLayer, MapTileset } from '../model/description.ts';
import { INK } from '../model/palettes.ts';
import { element } from './dom.ts';

interface Controls {
  layers: MapLayer[];
  query: URLSearchParams;
  isViewer: boolean;
  choose(change: (query: URLSearchParams) => void): void;
  goTo(layers: MapLayer[]): void;
}

type Option = [value: string, text: string];

/** A tileset's name, which takes the map there, and the choices for each of its layers. */
export function layerControlsOf(tileset: MapTileset, controls: Controls): HTMLElement {
  const { name, minZoom, maxZoom } = tileset;
  const own = controls.layers.filter((layer) => layer.tileset === tileset);
  const goTo = element('button', { className: 'go', title: 'Go there', onclick: () => controls.goTo(own) }, name);
  const path = encodeURIComponent(name);
  const styleQuery = queryFor(own, controls.query);
  const links = [
    `Zooms ${minZoom} to ${maxZoom} · `,
    element('a', { href: `${path}.json` }, 'TileJSON'),
    ' · ',
    element('a', { href: `${path}/style.json${styleQuery.size > 0 ? `?${styleQuery}` : ''}` }, 'Style'),
  ];
  const isNamed = controls.isViewer || own.length < controls.layers.length;
  return element(
    'section',
    {},
    ...(isNamed ? [element('h2', {}, goTo)] : []),
    ...(controls.isViewer ? [element('small', {}, ...links)] : []),
    ...(own.length === 0 ? [element('small', {}, 'It names no layers.')] : []),
    ...own.flatMap((layer) => [switchOf(layer, controls), ...menusOf(layer, controls)]),
  );
}

function switchOf(layer: MapLayer, { layers, query, choose }: Controls): HTMLElement {
  const choices = choicesFor(layer, query);
  const box = element('input', { id: `show.${layer.key}`, type: 'checkbox', checked: choices.isShown });
  const isGround = layer.geometry === 'Polygon' && themeOf(layers, query) !== 'none';
  box.style.accentColor = layer.role || choices.colorBy || isGround ? INK : colorOf(layer);
  box.onchange = () =>
    choose((chosen) => {
      const others = chosen.getAll('hide').filter((key) => key !== layer.key);
      chosen.delete('hide');
      for (const key of box.checked ? others : [...others, layer.key]) chosen.append('hide', key);
    });
  return element('label', { className: 'switch' }, box, layer.name);
}

function menusOf(layer: MapLayer, { query, choose }: Controls): HTMLElement[] {
  const { isShown, colorBy, colorAs, labelChoice } = choicesFor(layer, query);
  const properties = offeredProperties(layer).map(({ name }): Option => [name, name]);
  if (!isShown || layer.role === 'borders' || properties.length === 0) return [];

  const menu = (choice: string, text: string, options: Option[], value: string): HTMLElement => {
    const id = `${choice}.${layer.key}`;
    const select = element(
      'select',
      { id },
      ...options.map(([each, label]) => element('option', { value: each }, label)),
    );
    select.value = value;
    select.onchange = () =>
      choose((chosen) => {
        chosen.set(id, select.value);
        if (choice !== 'color-by') return;
        // How one property was coloured says nothing of the next.
        if (query.has('color-as')) chosen.set(`color-as.${layer.key}`, '');
        else chosen.delete(`color-as.${layer.key}`);
      });
    return element('label', { className: 'menu' }, element('span', {}, text), select);
  };
  const label = menu('label-by', 'Label', [['', 'None'], [AUTOMATIC, 'Automatic'], ...properties], labelChoice);
  if (layer.role) return [label];
  const modes: Option[] = [
    ['classes', 'Classes'],
    ['categories', 'Categories'],
  ];
  return [
    menu('color-by', 'Colour', [['', 'One colour'], ...properties], colorBy?.name ?? ''),
    ...(colorBy?.quantiles ? [menu('color-as', 'As', modes, colorAs)] : []),
    ...(layer.hasLabelLayer ? [] : [label]),
  ];
}

/** The choices for these layers, as a style of their tileset alone names them. */
function queryFor(layers: MapLayer[], query: URLSearchParams): URLSearchParams {
  const own = new URLSearchParams();
  for (const layer of layers) {
    const [chosen, usual] = [choicesFor(layer, query), choicesFor(layer, new URLSearchParams())];
    if (!chosen.isShown) own.append('hide', layer.name);
    if (chosen.colorBy !== usual.colorBy) own.set(`color-by.${layer.name}`, chosen.colorBy?.name ?? '');
    if (chosen.colorBy?.quantiles) own.set(`color-as.${layer.name}`, chosen.colorAs);
    if (chosen.labelChoice !== usual.labelChoice) own.set(`label-by.${layer.name}`, chosen.labelChoice);
  }
  return own;
}
