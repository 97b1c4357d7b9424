// A visitor's file is read by the plugin's own worker, so the demo takes whatever the plugin does. The worker is
// called directly, because a DovetileSource needs a map and gives its warnings only to the console.
import { wrap } from 'comlink';
import workerUrl from 'dovetile/maplibre/worker?url';
import { fileInputOf } from '../../plugin/worker/file-input.ts';
import type { PartUrls } from '../../plugin/worker/parts.ts';
import type { Tileset } from '../../plugin/worker/tileset.ts';
import { DovetileError } from '../../src/core/base/errors.ts';
import { checkOptions } from '../../src/core/base/options.ts';
import { resultOf } from '../../src/core/base/outcome.ts';
import { baseNameOf } from '../../src/core/input/files/origin.ts';
import { LAST_ZOOM, LAYER } from '../model.ts';

const PARTS = import.meta.glob<string>('../../dist/maplibre/parts/*.js', {
  query: '?url&no-inline',
  import: 'default',
  eager: true,
});

/** A file as it was read, and the one of its layers that is to be shown. */
export interface VisitorFile {
  name: string;
  /** GeoJSON in degrees, by name. */
  layers: Map<string, Blob>;
  layer: string;
  warnings: string[];
}

export function startReader(): Worker {
  const worker = new Worker(workerUrl);
  const urls = Object.entries(PARTS).map(([path, url]) => [baseNameOf(path), new URL(url, location.href).href]);
  worker.postMessage({ partUrls: Object.fromEntries(urls) } satisfies PartUrls);
  return worker;
}

/** Starts on the largest layer. Layers are not mixed, as one would paint over the other's cracks. */
export async function readFiles(reader: Worker, files: File[]): Promise<VisitorFile> {
  const file = files.length === 1 ? files[0] : await zipOf(files);
  const tileset = wrap<Tileset>(reader);
  const input = { ...fileInputOf(file, 'the file'), layer: LAYER, isLayerGiven: false };
  // Ids of the file's own are of no use here, and nor are warnings about them.
  const options = { tileOptions: checkOptions({ maxZoom: LAST_ZOOM }), generateId: true };
  const { warnings } = resultOf(await tileset.load([input], options));
  const layers = Object.entries(resultOf(await tileset.files()));
  const [largest] = layers.toSorted(([, a], [, b]) => b.size - a.size);
  if (!largest) throw new DovetileError('NOTHING_TO_DRAW', `${file.name} has no layer to draw; choose another file`);
  return { name: file.name, layers: new Map(layers), layer: largest[0], warnings };
}

/** The parts of a shapefile find each other only in a zip. */
async function zipOf(files: File[]): Promise<File> {
  const { zipSync } = await import('fflate');
  const entries = await Promise.all(files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]));
  return new File([zipSync(Object.fromEntries(entries), { level: 0 }) as BlobPart], nameOf(files));
}

export const nameOf = (files: File[]): string => (files.length === 1 ? files[0].name : `${files.length} files`);
