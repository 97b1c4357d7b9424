import type { AddProtocolAction } from 'maplibre-gl';
import type { TileAddress } from './worker/tileset.ts';

/** The part of the MapLibre module that the plugin needs. */
export interface MapLibre {
  addProtocol(name: string, action: AddProtocolAction): void;
}

/** What answers for `dovetile://KEY/REVISION` and `dovetile://KEY/REVISION/Z/X/Y`. */
export interface Endpoint {
  tileJson(tileUrl: string): Promise<object>;
  tile(address: TileAddress, signal: AbortSignal): Promise<ArrayBuffer | undefined>;
}

const PROTOCOL = 'dovetile';

// MapLibre keeps one handler for a protocol, so each copy of the plugin on a page must answer for them all.
const ENDPOINTS = Symbol.for('dovetile.endpoints');
const page = globalThis as { [ENDPOINTS]?: Map<string, Endpoint> };
page[ENDPOINTS] ??= new Map();
const endpoints = page[ENDPOINTS];

/** Random, so that a style saved on an earlier visit never finds another source under its key. */
export function newKey(): string {
  return Math.random().toString(36).slice(2);
}

/** The revision only keeps MapLibre's caches apart: every URL is answered from the latest data. */
export function urlOf(key: string, revision: number | ''): string {
  return `${PROTOCOL}://${key}/${revision}`;
}

export function openEndpoint(maplibre: MapLibre, key: string, endpoint: Endpoint): void {
  endpoints.set(key, endpoint);
  maplibre.addProtocol(PROTOCOL, answer);
}

export function closeEndpoint(key: string): void {
  endpoints.delete(key);
}

const answer: AddProtocolAction = async ({ url }, { signal }) => {
  const [, , key, , ...address] = url.split('/');
  const endpoint = endpoints.get(key);
  if (!endpoint) throw new Error(`${url} belongs to a DovetileSource that was removed; call its addTo again`);
  const data =
    address.length > 0
      ? await endpoint.tile(address.map(Number) as TileAddress, signal)
      : await endpoint.tileJson(`${url}/{z}/{x}/{y}`);
  signal.throwIfAborted();
  return { data: data ?? new ArrayBuffer(0) };
};
