import { LngLatBounds, Map as MapLibreMap, NavigationControl, ScaleControl } from 'maplibre-gl';
import { byId } from './dom.ts';
import { legendOf } from './legend.ts';
import { showPropertiesOnClick } from './popup.ts';
import { styleOf } from './style.ts';
import { describeTilesets, type Layer, listTilesets, type Tileset } from './tilesets.ts';

const POLL_MILLISECONDS = 2000;
const PADDING_PIXELS = 30;

class Viewer {
  private readonly map = new MapLibreMap({ container: 'map', hash: true, attributionControl: false, maxZoom: 24 });
  private readonly hiddenKeys = new Set<string>();
  private tilesets: Tileset[] = [];

  constructor() {
    const { map } = this;
    const showZoom = (): void => byId('zoom').replaceChildren(`zoom ${map.getZoom().toFixed(2)}`);
    const borders = byId<HTMLInputElement>('borders');
    borders.onchange = () => {
      map.showTileBoundaries = borders.checked;
    };
    map.addControl(new NavigationControl()).addControl(new ScaleControl(), 'bottom-right');
    map.on('zoom', showZoom);
    map.on('error', ({ error }) => showProblem(error.message));
    map.on('movestart', () => showProblem(''));
    showPropertiesOnClick(map);
    showZoom();
  }

  /** Shows what the server has now, if that is not shown already. */
  async refresh(): Promise<void> {
    const listed = await listTilesets();
    if (versionsOf(listed) === versionsOf(this.tilesets)) return;
    this.tilesets = await describeTilesets(listed);
    const actions = {
      isShown: ({ key }: Layer) => !this.hiddenKeys.has(key),
      setShown: ({ key }: Layer, isShown: boolean) => {
        this.hiddenKeys[isShown ? 'delete' : 'add'](key);
        this.restyle();
      },
      fit: (tileset: Tileset) => this.fit([tileset]),
    };
    byId('legend').replaceChildren(...this.tilesets.map((tileset) => legendOf(tileset, actions)));
    document.title = `${listed.map(({ name }) => name).join(', ')} · Dovetile`;
    showProblem('');
    this.restyle();
  }

  /** Fits the map to the data, but stays within the zooms at which there is something to see. */
  fit(tilesets = this.tilesets): void {
    const bounds = tilesets.reduce((all, { bounds }) => all.extend(bounds), new LngLatBounds());
    const firstZoom = Math.min(...tilesets.map(({ minZoom }) => minZoom));
    const isOnePoint = bounds.getWest() === bounds.getEast() && bounds.getSouth() === bounds.getNorth();
    const panelPixels = byId<HTMLDetailsElement>('panel').open ? byId('panel').offsetWidth : 0;
    const left = PADDING_PIXELS + (innerWidth > 3 * panelPixels ? panelPixels : 0);
    const padding = { top: PADDING_PIXELS, right: PADDING_PIXELS, bottom: PADDING_PIXELS, left };
    const camera = this.map.cameraForBounds(bounds, { padding, maxZoom: isOnePoint ? 12 : 20 });
    const isVisible = camera?.zoom !== undefined && camera.zoom >= firstZoom;
    const ownView = tilesets.length === 1 ? tilesets[0].view : undefined;
    // Bounds cannot cross the antimeridian, so those of data that does are far too wide for their height.
    const mayCross = bounds.getEast() - bounds.getWest() > 180 && bounds.getNorth() - bounds.getSouth() < 90;
    const fitted = isVisible ? camera : { center: bounds.getCenter(), zoom: firstZoom };
    this.map.jumpTo(ownView && (mayCross || !isVisible) ? ownView : fitted);
  }

  private restyle(): void {
    this.map.setStyle(styleOf(this.tilesets, this.hiddenKeys));
  }
}

function versionsOf(tilesets: { version: string }[]): string {
  return tilesets.map(({ version }) => version).join();
}

function showProblem(text: string): void {
  Object.assign(byId('problem'), { textContent: text, hidden: text === '' });
}

/** Follows reloads and restarts of the server. */
async function keepFresh(viewer: Viewer): Promise<never> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    if (!document.hidden) await viewer.refresh().catch(() => showProblem('The server does not answer.'));
  }
}

try {
  const hasView = location.hash !== '';
  byId<HTMLDetailsElement>('panel').open = innerWidth >= 600;
  const viewer = new Viewer();
  await viewer.refresh();
  if (!hasView) viewer.fit();
  void keepFresh(viewer);
} catch (error) {
  showProblem(`The map cannot be shown: ${(error as Error).message}`);
}
