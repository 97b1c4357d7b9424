import { type ChangedFeature, DovetileSource } from 'dovetile/maplibre';
import { addProtocol, Map as MapLibreMap, NavigationControl } from 'maplibre-gl';
import { LAYER } from '../model.ts';
import { BorderDrag } from './border-drag.ts';
import type { Dataset } from './dataset.ts';
import { byId } from './dom.ts';
import { EDITOR_LAYERS, EMPTY_STYLE, SOURCE } from './map-style.ts';
import { cameraOf, DEEPEST_ZOOM } from './maps.ts';
import { clearProblem, showProblem } from './notices.ts';

/** Further out, a sample has a border under every pixel, and nowhere to pan by. */
const LEAST_SAMPLE_ZOOM = 6.5;

/** A map of its own over the comparison, on which borders can be dragged. The comparison keeps the data as it came. */
export class Editor {
  private readonly comparison: MapLibreMap;
  private readonly button = byId<HTMLButtonElement>('edit');
  private dataset?: Dataset;
  /** It keeps the edits while the editor is closed. */
  private source?: DovetileSource;
  private map?: MapLibreMap;

  constructor(comparison: MapLibreMap, onOpen: () => void) {
    this.comparison = comparison;
    this.button.addEventListener('click', () => {
      if (this.map) return this.close();
      onOpen();
      this.open();
    });
  }

  setDataset(dataset: Dataset): void {
    this.close();
    this.dataset = dataset;
    this.source = undefined;
    this.button.disabled = false;
  }

  private open(): void {
    if (!this.dataset) return;
    this.source ??= new DovetileSource({ addProtocol }, this.dataset.features);
    const { source } = this;
    this.button.setAttribute('aria-pressed', 'true');
    byId('changed').textContent = '';
    const { center, zoom } = cameraOf(this.comparison);
    const map = new MapLibreMap({
      container: 'map-editor',
      style: EMPTY_STYLE,
      center,
      zoom: typeof this.dataset.input === 'string' ? Math.max(zoom, LEAST_SAMPLE_ZOOM) : zoom,
      maxPitch: 0,
      dragRotate: false,
      renderWorldCopies: false,
      attributionControl: false,
    });
    this.map = map;
    map.touchZoomRotate.disableRotation();
    map.keyboard.disableRotation();
    map.addControl(new NavigationControl({ showCompass: false }), 'top-left');
    map.on('error', ({ error }) => showProblem(error));
    map.once('style.load', () => {
      source.addTo(map, SOURCE);
      for (const layer of EDITOR_LAYERS) map.addLayer(layer);
      new BorderDrag(map, source, (changed) => this.map === map && showChanged(map, changed));
    });
  }

  private close(): void {
    if (!this.map) return;
    const { center, zoom } = cameraOf(this.map);
    this.map.remove();
    this.map = undefined;
    this.button.setAttribute('aria-pressed', 'false');
    this.comparison.jumpTo({ center, zoom: Math.min(zoom, DEEPEST_ZOOM) });
    clearProblem();
  }
}

function showChanged(map: MapLibreMap, changed: ChangedFeature[]): void {
  const layer = { source: SOURCE, sourceLayer: LAYER };
  map.removeFeatureState(layer);
  for (const { feature } of changed) map.setFeatureState({ ...layer, id: feature.id }, { isChanged: true });
  byId('changed').textContent = `The last edit changed ${changed.length} ${changed.length === 1 ? 'shape' : 'shapes'}.`;
}
