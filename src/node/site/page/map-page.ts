import { LngLat, Map as MapLibreMap, NavigationControl, ScaleControl, type StyleSpecification } from 'maplibre-gl';
import { choicesFor, findUnknownChoice } from '../model/choices.ts';
import { layersOf, type MapDescription, type MapLayer } from '../model/description.ts';
import { styleOf } from '../model/style.ts';
import { byId, element, textOf } from './dom.ts';
import { Inspector } from './inspector.ts';
import { layerControlsOf } from './layer-controls.ts';
import { legendsOf } from './legend.ts';
import { fitTo, isNarrow, showZoomHint } from './opening.ts';
import type { Problems } from './problems.ts';
import { TileRequests } from './tile-requests.ts';

interface PageOptions {
  problems: Problems;
  /** The server's page has more for those who make tiles. */
  isViewer: boolean;
  /** A site's `style.json`, which its owner may have edited. */
  savedStyle?: StyleSpecification;
}

const FILES_URL = 'viewer';

/** The map, its panel and the choices in the URL. */
export class MapPage {
  private readonly options: PageOptions;
  private readonly requests = new TileRequests();
  private readonly map: MapLibreMap;
  private readonly inspector: Inspector;
  private needsView = !/^#[\d.]+\/-?[\d.]+\/-?[\d.]+/.test(location.hash);
  private description: MapDescription = { title: '', tilesets: [] };
  private layers: MapLayer[] = [];
  private legendZoom = -1;
  private hasFailedTiles = false;

  constructor(options: PageOptions) {
    this.options = options;
    this.map = new MapLibreMap({
      container: 'map',
      hash: true,
      attributionControl: false,
      maxZoom: 24,
      canvasContextAttributes: { antialias: true },
      transformRequest: (url) => this.requests.transform(url),
      // A map of the world must fit on an upright phone.
      transformConstrain: (center, zoom) => ({
        center: new LngLat(center.lng, Math.max(-85, Math.min(85, center.lat))),
        zoom: Math.max(0, Math.min(24, zoom)),
      }),
    });
    this.inspector = new Inspector(this.map, options.isViewer);
    this.map.addControl(new NavigationControl()).addControl(new ScaleControl(), 'bottom-right');
    this.map.on('zoom', () => this.followZoom());
    this.map.on('error', ({ error }) => {
      this.hasFailedTiles = true;
      options.problems.set('tiles', error.message);
    });
    this.map.on('movestart', () => options.problems.set('tiles'));
    byId<HTMLDetailsElement>('options').open = options.isViewer && !isNarrow();
    byId('zoom').hidden = !options.isViewer;
    if (options.isViewer) byId('options').append(this.tileBordersSwitch());
  }

  async show(description: MapDescription): Promise<void> {
    await Promise.all(description.tilesets.map((tileset) => this.requests.prepare(tileset)));
    this.description = description;
    this.layers = layersOf(description);
    const { title, tilesets } = description;
    const texts = (key: 'description' | 'attribution') => [...new Set(tilesets.flatMap((each) => each[key] ?? []))];
    if (this.options.isViewer) document.title = `${title} · Dovetile`;
    byId('title').textContent = title;
    byId('about').textContent = texts('description').join(' · ');
    byId('credit').textContent = texts('attribution').map(textOf).join(' · ');
    byId('panel').hidden = false;
    this.options.problems.set('tiles');
    this.redraw();
    if (!this.needsView) return;
    this.needsView = false;
    // Beside what is coloured, the rest is ground, which may be the whole world.
    const colored = this.shownLayers().filter((layer) => choicesFor(layer, this.query).colorBy);
    const subject = [colored, this.shownLayers()].find((layers) => layers.length > 0) ?? this.layers;
    const holders = tilesets.filter((tileset) => subject.some((layer) => layer.tileset === tileset));
    fitTo(this.map, subject, holders.length > 0 ? holders : tilesets);
    this.followZoom();
  }

  retryTiles(): void {
    this.options.problems.set('tiles');
    if (this.hasFailedTiles) this.redraw();
  }

  /** The URL's choices, over those that the site was made with. */
  private get query(): URLSearchParams {
    const query = new URLSearchParams(location.search);
    for (const [name, value] of new URLSearchParams(this.description.choices)) {
      if (!query.has(name)) query.set(name, value);
    }
    return query;
  }

  private shownLayers(): MapLayer[] {
    return this.layers.filter((layer) => choicesFor(layer, this.query).isShown);
  }

  private choose(change: (query: URLSearchParams) => void): void {
    const url = new URL(location.href);
    change(url.searchParams);
    history.replaceState(history.state, '', url);
    this.redraw();
  }

  private redraw(): void {
    const { map, layers, query, description } = this;
    const unknown = findUnknownChoice(layers, query);
    this.options.problems.set('choices', unknown && `The address asks for what is not here: ${unknown}.`);
    const focused = document.activeElement?.id;
    const controls = { layers, query, isViewer: this.options.isViewer, choose: this.choose.bind(this) };
    byId('layers').replaceChildren(
      ...description.tilesets.map((tileset) =>
        layerControlsOf(tileset, { ...controls, goTo: (own) => fitTo(map, own, [tileset]) }),
      ),
    );
    if (focused) byId(focused)?.focus();
    // The view is the page's own business. MapLibre asks again for a tile that failed only in a new style.
    map.setStyle({ ...this.currentStyle(), center: undefined, zoom: undefined }, { diff: !this.hasFailedTiles });
    this.hasFailedTiles = false;
    this.inspector.follow(layers, query);
    this.legendZoom = -1;
    this.followZoom();
  }

  /** A layer of the saved style gives way only to a visitor's choice that changes it. */
  private currentStyle(): StyleSpecification {
    const { savedStyle } = this.options;
    const chosen = styleOf(this.description, this.query, FILES_URL);
    if (!savedStyle) return chosen;
    const usual = styleOf(this.description, new URLSearchParams(this.description.choices), FILES_URL);
    const changed = chosen.layers.filter((layer, i) => JSON.stringify(layer) !== JSON.stringify(usual.layers[i]));
    return { ...savedStyle, layers: savedStyle.layers.map((own) => changed.find(({ id }) => id === own.id) ?? own) };
  }

  private followZoom(): void {
    const zoom = this.map.getZoom();
    byId('zoom').textContent = `zoom ${zoom.toFixed(2)}`;
    if (Math.floor(zoom) === this.legendZoom) return;
    this.legendZoom = Math.floor(zoom);
    byId('legend').replaceChildren(...legendsOf(this.map, this.shownLayers(), this.query));
    showZoomHint(this.map, this.shownLayers());
  }

  private tileBordersSwitch(): HTMLElement {
    const box = element('input', { type: 'checkbox', checked: this.query.has('tile-borders') });
    this.map.showTileBoundaries = box.checked;
    box.onchange = () => {
      this.map.showTileBoundaries = box.checked;
      this.choose((query) => (box.checked ? query.set('tile-borders', '') : query.delete('tile-borders')));
    };
    return element('label', { className: 'switch footer' }, box, 'Tile borders');
  }
}
