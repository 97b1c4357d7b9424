import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Body, bodyOf } from './body.ts';

export interface ViewerFile {
  body: Body;
  type: string;
  headers: Record<string, string>;
}

const OWN_FILES = ['index.html', 'viewer.css', 'main.js', 'tilesets.js', 'style.js', 'legend.js', 'popup.js', 'dom.js'];
/** The package's build copies these in, so the viewer needs no MapLibre installed. */
export const MAPLIBRE_FILES = [
  'maplibre-gl.css',
  'maplibre-gl.mjs',
  'maplibre-gl-shared.mjs',
  'maplibre-gl-worker.mjs',
];
const FILES = [...OWN_FILES, ...MAPLIBRE_FILES];
const TYPES: Record<string, string> = { '.html': 'text/html', '.css': 'text/css' };

/** The viewer's files, each read once. */
export class ViewerFiles {
  private readonly loaded = new Map<string, ViewerFile>();

  /** Only a name listed above ever reaches the file system. */
  async get(name: string): Promise<ViewerFile | undefined> {
    if (!FILES.includes(name)) return undefined;
    const file = this.loaded.get(name) ?? (await load(name));
    this.loaded.set(name, file);
    return file;
  }
}

async function load(name: string): Promise<ViewerFile> {
  const bytes = await readFile(new URL(`./viewer/${name}`, import.meta.url));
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
