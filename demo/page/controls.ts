import type { Map as MapLibreMap } from 'maplibre-gl';
import { METHOD_NAMES, TOPOLOGY_NAMES } from '../../src/core/base/options.ts';
import { SAMPLE_NAMES } from '../model.ts';
import type { Algorithm } from './address.ts';
import type { Demo } from './demo.ts';
import { byId } from './dom.ts';
import { onFiles } from './drop.ts';

export function connectData(demo: Demo): void {
  for (const name of SAMPLE_NAMES) byId(`data-${name}`).addEventListener('click', () => demo.open(name));
  onFiles((files) => demo.open(files));
  const layers = byId<HTMLSelectElement>('layer');
  layers.addEventListener('change', () => demo.showLayer(layers.value));
}

export function connectPickers(demo: Demo, { method, topology, compact }: Algorithm): void {
  const compactSwitch = byId<HTMLInputElement>('compact');
  const onChange = () =>
    demo.setAlgorithm({ method: pickedMethod(), topology: pickedTopology(), compact: compactSwitch.checked });
  const pickedMethod = fillPicker('method', METHOD_NAMES, method, onChange);
  const pickedTopology = fillPicker('topology', TOPOLOGY_NAMES, topology, onChange);
  compactSwitch.checked = compact;
  compactSwitch.addEventListener('change', onChange);
}

function fillPicker<T extends string>(id: string, names: readonly T[], picked: T, onChange: () => void): () => T {
  const select = byId<HTMLSelectElement>(id);
  select.append(...names.map((name) => new Option(name, name, false, name === picked)));
  select.addEventListener('change', onChange);
  return () => names[select.selectedIndex];
}

export function connectZoom(demo: Demo, map: MapLibreMap): void {
  for (const [id, levels] of Object.entries({ 'zoom-in': 1, 'zoom-out': -1 })) {
    byId(id).addEventListener('click', () => {
      demo.play.stop();
      map.zoomTo(map.getZoom() + levels);
    });
  }
  // The swipe's handle lies over the map from top to bottom.
  byId('swipe').addEventListener('wheel', (event) => {
    event.preventDefault();
    map.getCanvas().dispatchEvent(new WheelEvent('wheel', event));
  });
  // Rounded down, so that the whole part is the zoom of the tiles.
  const showZoom = () => byId('zoom').replaceChildren(`z${(Math.floor(map.getZoom() * 10 + 1e-6) / 10).toFixed(1)}`);
  map.on('zoom', showZoom);
  showZoom();
}
