import type { LngLat, Map as MapLibreMap } from 'maplibre-gl';
import { choicesFor } from '../model/choices.ts';
import type { MapLayer } from '../model/description.ts';
import { byId, element } from './dom.ts';
import { type Hit, hitsAt, type Pixel, signatureOf } from './features.ts';
import { Highlight } from './highlight.ts';
import { isNarrow } from './opening.ts';
import { placeCard } from './placement.ts';
import { clusterSizeOf, propertyTables, summaryOf } from './popup.ts';

/** What pointing and clicking do: a highlight with a tooltip, a popup, and zooming into a cluster. */
export class Inspector {
  private readonly map: MapLibreMap;
  private readonly isViewer: boolean;
  private readonly hovering: Highlight;
  private readonly selecting: Highlight;
  private layers: MapLayer[] = [];
  private query = new URLSearchParams();
  private pointer?: Pixel;
  private hovered = '';
  private selection?: { place: LngLat; hits: Hit[] };
  /** Whether the tiles or the style have changed since the popup was filled. */
  private isStale = false;

  constructor(map: MapLibreMap, isViewer: boolean) {
    this.map = map;
    this.isViewer = isViewer;
    this.hovering = new Highlight(map);
    this.selecting = new Highlight(map);
    const canvas = map.getCanvas();
    canvas.addEventListener('pointermove', (event) => {
      this.point(event.pointerType === 'touch' ? undefined : { x: event.offsetX, y: event.offsetY });
    });
    canvas.addEventListener('pointerleave', () => this.point());
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.select());
    new ResizeObserver(() => this.placePopup()).observe(byId('panel'));
    map.on('click', ({ point }) => this.click(point));
    map.on('movestart', () => this.hover());
    map.on('move', () => this.placePopup());
    map.on('idle', () => this.settle());
  }

  /** Takes the layers and choices of a new style. */
  follow(layers: MapLayer[], query: URLSearchParams): void {
    this.layers = layers.filter((layer) => choicesFor(layer, query).isShown);
    this.query = query;
    this.isStale = true;
    this.hover();
    const hits = this.selection?.hits.filter(({ layer }) => this.layers.some(({ key }) => key === layer.key));
    this.select(this.selection?.place, hits);
  }

  private point(pixel?: Pixel): void {
    if (this.pointer === undefined && pixel === undefined) return;
    this.pointer = pixel;
    // Only the last move of a frame counts.
    requestAnimationFrame(() => this.pointer === pixel && this.hover(this.map.isMoving() ? undefined : pixel));
  }

  private hover(pixel?: Pixel): void {
    const [hit] = pixel ? hitsAt(this.map, this.layers, pixel) : [];
    const hovered = hit ? `${signatureOf(hit)} ${firstPositionOf(hit)}` : '';
    const tooltip = byId('tooltip');
    if (hovered !== this.hovered) {
      this.hovered = hovered;
      this.hovering.show(hit);
      this.map.getCanvas().style.cursor = hit ? 'pointer' : '';
      tooltip.replaceChildren(...(hit ? summaryOf(hit, this.query) : []));
    }
    const selected = this.selection?.hits[0];
    tooltip.hidden = tooltip.childElementCount === 0 || (!!selected && signatureOf(selected) === signatureOf(hit));
    if (pixel && !tooltip.hidden) place(tooltip, pixel);
  }

  private click(pixel: Pixel): void {
    const hits = hitsAt(this.map, this.layers, pixel);
    const geometry = hits[0]?.feature.geometry;
    const at = this.map.unproject([pixel.x, pixel.y]);
    if (geometry?.type === 'Point') {
      // In the copy of the world that was clicked.
      const [longitude, latitude] = geometry.coordinates;
      Object.assign(at, { lng: longitude + 360 * Math.round((at.lng - longitude) / 360), lat: latitude });
    }
    // Points in one place may stay a cluster in the last tiles.
    if (hits[0] && clusterSizeOf(hits[0]) && this.map.getZoom() < hits[0].layer.tileset.maxZoom) {
      const zoom = Number(hits[0].feature.properties.cluster_expansion_zoom) || this.map.getZoom() + 2;
      this.map.easeTo({ center: at, zoom });
      this.select();
      return;
    }
    if (hits.length > 0 && isNarrow()) byId<HTMLDetailsElement>('options').open = false;
    this.select(at, hits);
    byId('tooltip').hidden = true;
  }

  /** Once all tiles have come, the popup shows what lies at its place now, and outlines are those of this zoom. */
  private settle(): void {
    const { map, selection, isStale } = this;
    this.isStale = false;
    if (selection) {
      const hits = hitsAt(map, this.layers, map.project(selection.place));
      if (isStale) this.select(selection.place, hits);
      else this.selecting.show(hits.find((hit) => signatureOf(hit) === signatureOf(selection.hits[0])));
    }
    this.hovered = 'unknown';
    this.hover(this.pointer);
  }

  private select(at?: LngLat, hits: Hit[] = []): void {
    this.selection = at && hits.length > 0 ? { place: at, hits } : undefined;
    this.selecting.show(hits[0]);
    const close = element('button', { className: 'close', ariaLabel: 'Close', onclick: () => this.select() }, '×');
    byId('popup').replaceChildren(...(this.selection ? [close, propertyTables(hits, this.query, this.isViewer)] : []));
    this.placePopup();
  }

  private placePopup(): void {
    const pixel = this.selection && this.map.project(this.selection.place);
    const isOnScreen = pixel && Math.min(pixel.x, pixel.y, innerWidth - pixel.x, innerHeight - pixel.y) >= 0;
    byId('popup').hidden = !isOnScreen;
    if (!isOnScreen) return;
    // On a phone it would hide its feature, so it goes to the farther end of the map.
    const room = byId('panel').offsetTop;
    place(byId('popup'), isNarrow() ? { x: innerWidth / 2, y: pixel.y < room / 2 ? room : -room } : pixel);
  }
}

function place(card: HTMLElement, anchor: Pixel): void {
  const screen = { width: innerWidth, height: innerHeight };
  const { left, top } = placeCard(anchor, card.getBoundingClientRect(), screen, byId('panel').getBoundingClientRect());
  card.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
}

/** Tells apart features that have no id and the same properties. */
function firstPositionOf({ feature }: Hit): string {
  let part: unknown = (feature.geometry as { coordinates: unknown }).coordinates;
  while (Array.isArray(part) && Array.isArray(part[0]) && Array.isArray(part[0][0])) part = part[0];
  return `${(part as unknown[]).slice(0, 3)}`;
}
