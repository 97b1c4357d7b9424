export type Bounds = [west: number, south: number, east: number, north: number];

export interface Listed {
  name: string;
  version: string;
}

export interface Tileset extends Listed {
  tileUrl: string;
  encoding: 'mvt' | 'mlt';
  minZoom: number;
  maxZoom: number;
  bounds: Bounds;
  /** The tileset's own choice of where a map opens. */
  view?: { center: [number, number]; zoom: number };
  attribution: string;
  layers: Layer[];
}

export interface Layer {
  /** Unique among the layers of all tilesets. */
  key: string;
  name: string;
  colour: string;
}

const WORLD: Bounds = [-180, -85, 180, 85];
const COLOURS = ['#1f6fb2', '#d1495b', '#2a9d6f', '#c77700', '#7b4fb0', '#00879b', '#b5479a', '#6b7a1f'];

export async function listTilesets(): Promise<Listed[]> {
  return (await fetchJson('health')).tilesets;
}

export async function describeTilesets(listed: Listed[]): Promise<Tileset[]> {
  const tileJsons = await Promise.all(listed.map(({ name }) => fetchJson(`${encodeURIComponent(name)}.json`)));
  let layerCount = 0;
  return listed.map(({ name, version }, i) => {
    const {
      minzoom,
      maxzoom,
      bounds = WORLD,
      center,
      encoding = 'mvt',
      attribution = '',
      vector_layers,
    } = tileJsons[i];
    const folder = new URL(`${encodeURIComponent(name)}/`, location.href);
    return {
      name,
      version,
      // Not TileJSON's own URL: the page may be open on the server's machine while that names a proxy.
      tileUrl: `${folder}{z}/{x}/{y}.${encoding}?v=${version}`,
      encoding,
      minZoom: minzoom,
      maxZoom: maxzoom,
      bounds,
      view: center && { center: [center[0], center[1]], zoom: center[2] },
      // It is HTML by convention. A parsed document runs nothing and loads nothing.
      attribution: new DOMParser().parseFromString(attribution, 'text/html').body.textContent ?? '',
      layers: vector_layers.map(({ id }: { id: string }) => ({
        key: `${name}/${id}`,
        name: id,
        colour: COLOURS[layerCount++ % COLOURS.length],
      })),
    };
  });
}

async function fetchJson(url: string) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} was answered with status ${response.status}.`);
  return response.json();
}
