import { DovetileError } from '../src/core/base/errors.ts';
import type { GeoJson } from '../src/core/source/source-of-geojson.ts';
import type { Input } from './worker/read-inputs.ts';

type LayerData = GeoJson | string | URL | Blob;

/** GeoJSON, its URL or its File, which becomes the layer `data`; or several of these by layer name. */
export type SourceData = LayerData | Record<string, LayerData>;

/** Resolves a relative URL against `baseUrl`, since the worker has a base of its own. */
export function inputsOf(data: SourceData, baseUrl: string): Input[] {
  const layers = isOneLayer(data) ? { data } : data;
  return Object.entries(layers).map(([layer, given]) => inputOf(layer, given, baseUrl));
}

function isOneLayer(data: SourceData): data is LayerData {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return true;
  return data instanceof URL || data instanceof Blob || typeof data.type === 'string' || data instanceof Promise;
}

function inputOf(layer: string, data: LayerData, baseUrl: string): Input {
  const name = `the data of layer "${layer}"`;
  if (data instanceof Blob) return { layer, name: data instanceof File ? data.name : name, blob: data };
  if (data instanceof Promise) throw malformed(`${name} is a promise; await it first`);
  if (typeof data === 'string' && /^\s*[{[]/.test(data)) throw malformed(`${name} is JSON text; parse it first`);
  if (data instanceof URL || (typeof data === 'string' && data !== '')) {
    const url = resolve(data, baseUrl);
    return { layer, name: url.startsWith('data:') ? name : url, url };
  }
  if (typeof data === 'object' && data !== null && !Array.isArray(data)) return { layer, name, geojson: data };
  throw malformed(`${name} must be a GeoJSON object, a URL or a File`);
}

function resolve(url: string | URL, baseUrl: string): string {
  try {
    return new URL(url, baseUrl).href;
  } catch {
    throw new DovetileError('INPUT_UNREADABLE', `cannot read ${url}: it is not a URL; check its spelling`);
  }
}

function malformed(message: string): DovetileError {
  return new DovetileError('INPUT_MALFORMED', message);
}
