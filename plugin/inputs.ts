import { DovetileError } from '../src/core/base/errors.ts';
import type { GeoJson } from '../src/core/source/source-of-geojson.ts';
import { fileInputOf } from './worker/file-input.ts';
import type { Input } from './worker/read-inputs.ts';
import { type JoiningAlso, type SentFeatureOptions, withTables } from './worker/sent-options.ts';

interface TopoJson {
  type: 'Topology';
  objects: object;
}

type LayerData = GeoJson | TopoJson | string | URL | Blob;

/**
 * GeoJSON, TopoJSON, or the URL or File of any format that the plugin reads; or several of these by layer name. Without
 * a name it becomes the layer `data`, unless it has layers of its own.
 */
export type SourceData = LayerData | Record<string, LayerData>;

/** A table to join may also be the URL or the File of one. */
export type SourceFeatureOptions = JoiningAlso<URL | Blob>;

/** Resolves a relative URL against `baseUrl`, since the worker has a base of its own. */
export function inputsOf(data: SourceData, baseUrl: string): Input[] {
  if (isOneLayer(data)) return [{ ...inputOf('data', data, baseUrl), isLayerGiven: false }];
  return Object.entries(data).map(([layer, given]) => inputOf(layer, given, baseUrl));
}

/** The same for the tables to join. */
export function withTableUrls(options: SourceFeatureOptions, baseUrl: string): SentFeatureOptions {
  const isUrl = (table: unknown) => typeof table === 'string' || table instanceof URL;
  return withTables(options, (table) => (isUrl(table) ? resolve(table, baseUrl) : table)) as SentFeatureOptions;
}

function isOneLayer(data: SourceData): data is LayerData {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return true;
  return data instanceof URL || data instanceof Blob || typeof data.type === 'string' || data instanceof Promise;
}

function inputOf(layer: string, data: LayerData, baseUrl: string): Input {
  const name = `the data of layer "${layer}"`;
  if (data instanceof Blob) return { layer, ...fileInputOf(data, name) };
  if (data instanceof Promise) throw malformed(`${name} is a promise; await it first`);
  if (typeof data === 'string' && /^\s*[{[]/.test(data)) throw malformed(`${name} is JSON text; parse it first`);
  if (data instanceof URL || (typeof data === 'string' && data !== '')) {
    return { layer, ...fileInputOf(resolve(data, baseUrl), name) };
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
