// How the page gets tiles from a static host.
import { addProtocol, type RequestParameters } from 'maplibre-gl';
import { FetchSource, PMTiles, Protocol, type RangeResponse, type Source, zxyToTileId } from 'pmtiles';
import type { MapTileset } from '../model/description.ts';
import { isListed } from '../model/tile-list.ts';
import { fetchJson } from './fetch-json.ts';

const MOST_WHOLE_BYTES = 50e6;
const ARCHIVE = /^pmtiles:\/\/(.+)\/\{z\}\/\{x\}\/\{y\}$/;

export class TileRequests {
  private readonly archives = new Protocol();
  private readonly listsByFolder = new Map<string, number[]>();

  constructor() {
    addProtocol('pmtiles', this.archives.tile);
    addProtocol('absent', async () => ({ data: new ArrayBuffer(0) }));
  }

  async prepare({ tileUrl, tileListUrl }: MapTileset): Promise<void> {
    const archive = ARCHIVE.exec(tileUrl)?.[1];
    if (archive) this.archives.add(new PMTiles(new PatientSource(archive)));
    if (tileListUrl) this.listsByFolder.set(tileUrl.split('/{z}')[0], await fetchJson(tileListUrl));
  }

  /** MapLibre's workers cannot resolve a URL that is relative to the page. */
  transform(url: string): RequestParameters {
    const [, folder, z, x, y] = /^(.*)\/(\d+)\/(\d+)\/(\d+)\.\w+$/.exec(url) ?? [];
    const list = this.listsByFolder.get(folder);
    if (list && !isListed(list, zxyToTileId(+z, +x, +y))) return { url: 'absent://' };
    return { url: /^[a-z]+:/i.test(url) ? url : new URL(url, location.href).href };
  }
}

/** Loads an archive whole if the host ignores ranges, as some small servers for a first look do. */
class PatientSource implements Source {
  private readonly ranges: FetchSource;
  private whole?: Promise<ArrayBuffer>;

  constructor(url: string) {
    this.ranges = new FetchSource(url);
  }

  getKey(): string {
    return this.ranges.getKey();
  }

  async getBytes(offset: number, length: number, signal?: AbortSignal, etag?: string): Promise<RangeResponse> {
    try {
      if (!this.whole) return await this.ranges.getBytes(offset, length, signal, etag);
    } catch (error) {
      if (!/Byte Serving/.test((error as Error).message)) throw error;
      this.whole ??= this.fetchWhole();
    }
    return { data: (await this.whole).slice(offset, offset + length) };
  }

  private async fetchWhole(): Promise<ArrayBuffer> {
    const response = await fetch(this.getKey(), { cache: 'no-cache' });
    if (Number(response.headers.get('Content-Length')) <= MOST_WHOLE_BYTES) return response.arrayBuffer();
    await response.body?.cancel();
    throw new Error('This host does not answer range requests. Write the site again with --no-range-requests.');
  }
}
