import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { type Body, bodyOf } from './body.ts';

export interface ViewerFile {
  body: Body;
  type: string;
  headers: Record<string, string>;
}

const OWN_FILES = ['index.html', 'viewer.css', 'main.js', 'tilesets.js', 'style.js', 'legend.js', 'popup.js', 'dom.js'];
const MAPLIBRE_FILES = ['maplibre-gl.css', 'maplibre-gl.mjs', 'maplibre-gl-shared.mjs', 'maplibre-gl-worker.mjs'];
const TYPES: Record<string, string> = { '.html': 'text/html', '.css': 'text/css' };

const loaded = new Map<string, ViewerFile>();

/** One of the viewer's files. Only a name listed above ever reaches the file system. */
export async function viewerFile(name: string): Promise<ViewerFile | undefined> {
  if (!OWN_FILES.includes(name) && !MAPLIBRE_FILES.includes(name)) return undefined;
  const file = loaded.get(name) ?? (await load(name));
  loaded.set(name, file);
  return file;
}

async function load(name: string): Promise<ViewerFile> {
  const bytes = await readFile(
    OWN_FILES.includes(name)
      ? new URL(`./viewer/${name}`, import.meta.url)
      : createRequire(import.meta.url).resolve(`maplibre-gl/dist/${name}`),
  );
  return {
    body: await bodyOf({ bytes, compression: 'none' }),
    type: `${TYPES[extname(name)] ?? 'text/javascript'}; charset=utf-8`,
    headers: name === 'index.html' ? { 'Content-Security-Policy': policyOf(bytes.toString()) } : {},
  };
}

/** Whatever a tileset holds, the page runs only its own scripts and talks only to its own server. */
function policyOf(page: string): string {
  const importMap = page.match(/<script type="importmap">(.*?)<\/script>/s)?.[1] ?? '';
  const hash = createHash('sha256').update(importMap.replaceAll('\r\n', '\n')).digest('base64');
  return `default-src 'self'; script-src 'self' 'sha256-${hash}'; worker-src 'self' blob:; img-src 'self' data: blob:`;
}
