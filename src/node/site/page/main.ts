import { getVersion, setWorkerUrl } from 'maplibre-gl';
import { byId } from './dom.ts';
import { fetchJson } from './fetch-json.ts';
import { followServer } from './follow-server.ts';
import { MapPage } from './map-page.ts';
import { Problems } from './problems.ts';

const problems = new Problems();
byId('unstarted').remove();
try {
  // MapLibre is kept for long in caches, and its two files must be of one version.
  setWorkerUrl(new URL(`maplibre-gl-worker.js?v=${getVersion()}`, import.meta.url).href);
  if (document.documentElement.dataset.mode === 'site') {
    const [description, style] = await Promise.all([fetchJson('map.json'), fetchJson('style.json')]);
    await new MapPage({ problems, isViewer: false, savedStyle: style }).show(description);
  } else {
    await followServer(new MapPage({ problems, isViewer: true }), problems);
  }
} catch (error) {
  problems.set('start', `The map cannot be shown: ${(error as Error).message}`);
}
