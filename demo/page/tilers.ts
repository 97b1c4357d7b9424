// Puts each tiler on its map. Every tile gets the guides as one more layer, so that the loud colour under the
// polygons can never arrive before them.
import { DovetileSource } from 'dovetile/maplibre';
import { type AddProtocolAction, addProtocol, type Map as MapLibreMap } from 'maplibre-gl';
import { checkOptions } from '../../src/core/base/options.ts';
import { limitPixelsOf } from '../../src/core/simplify/precision.ts';
import type { FetchTile } from '../analysis/tile-reader.ts';
import { GUIDES_LAYER, LAST_ZOOM, LAYER, type TileAddress } from '../model.ts';
import type { Algorithm } from './address.ts';
import type { Dataset } from './dataset.ts';
import { LAYERS, SOURCE } from './map-style.ts';

export interface MountedTiler {
  /** The tiler's own bytes, without the guides. */
  fetchTile: FetchTile;
  /** The limit that its tiles are verified with. */
  limitPixels: number;
  remove(): void;
}

export function mountBaseline(map: MapLibreMap, dataset: Dataset): MountedTiler {
  const fetchTile: FetchTile = (address) => dataset.baseline.tile(LAYER, address);
  addProtocol('geojson-vt', async ({ url }) => ({
    data: await withGuides(dataset, url, await fetchTile(addressOf(url))),
  }));
  map.addSource(SOURCE, { type: 'vector', tiles: ['geojson-vt://tiles/{z}/{x}/{y}'], maxzoom: LAST_ZOOM });
  for (const layer of LAYERS) map.addLayer(layer);
  return {
    fetchTile,
    limitPixels: limitPixelsOf(checkOptions().method),
    remove() {
      for (const { id } of LAYERS) map.removeLayer(id);
      map.removeSource(SOURCE);
    },
  };
}

/** The plugin, as any page uses it, except that the MapLibre it is given listens in on its protocol. */
export function mountDovetile(map: MapLibreMap, dataset: Dataset, algorithm: Algorithm): MountedTiler {
  let onTileJson: (fetchTile: FetchTile) => void;
  const ready = new Promise<FetchTile>((resolve) => {
    onTileJson = resolve;
  });
  const listenIn = (name: string, answer: AddProtocolAction): void =>
    addProtocol(name, async (request, abort) => {
      const { data } = await answer(request, abort);
      if (data instanceof ArrayBuffer) return { data: await withGuides(dataset, request.url, new Uint8Array(data)) };
      const tileJson = data as { tiles: string[]; vector_layers?: object[] };
      onTileJson((address) => ask(answer, tileJson.tiles[0], address));
      tileJson.vector_layers?.push({ id: GUIDES_LAYER, fields: {} });
      return { data: tileJson };
    });

  // geojson-vt knows nothing of device pixels, so neither side is given more of them.
  const options = { ...algorithm, maxZoom: LAST_ZOOM, pixelRatio: 1 };
  const source = new DovetileSource({ addProtocol: listenIn }, dataset.features, options).addTo(map, SOURCE);
  for (const layer of LAYERS) map.addLayer(layer);
  return {
    fetchTile: async (address) => (await ready)(address),
    limitPixels: limitPixelsOf(algorithm.method),
    remove: () => source.remove(),
  };
}

async function ask(answer: AddProtocolAction, template: string, { zoom, x, y }: TileAddress): Promise<Uint8Array> {
  const url = template.replace('{z}/{x}/{y}', `${zoom}/${x}/${y}`);
  const { data } = await answer({ url }, new AbortController());
  return new Uint8Array(data as ArrayBuffer);
}

/** Two vector tiles end to end are one tile, with the layers of both. */
async function withGuides(dataset: Dataset, url: string, tile: Uint8Array): Promise<ArrayBuffer> {
  const guides = await dataset.baseline.tile(GUIDES_LAYER, addressOf(url));
  const whole = new Uint8Array(tile.length + guides.length);
  whole.set(tile);
  whole.set(guides, tile.length);
  return whole.buffer;
}

function addressOf(url: string): TileAddress {
  const [zoom, x, y] = url.split('/').slice(-3).map(Number);
  return { zoom, x, y };
}
