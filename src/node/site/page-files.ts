import { FONT_RANGES, fontFileOf } from './model/fonts.ts';

/** The folder beside the page in which its files are, on the server and in a site. */
export const FILES_FOLDER = 'viewer';
export const PAGE = 'index.html';

/**
 * The package's build makes these, so a map needs no MapLibre installed. None ends in `.mjs`, which some static hosts do
 * not send as JavaScript.
 */
export const PAGE_FILES = [
  'viewer.js',
  'viewer.css',
  'maplibre-gl.js',
  'maplibre-gl-worker.js',
  'maplibre-gl.css',
  'LICENSES.txt',
  ...Object.keys(FONT_RANGES).map(fontFileOf),
];

/** Whatever a tileset holds, the page runs only its own scripts and talks only to its own host. */
export const CONTENT_POLICY = "default-src 'self'; worker-src 'self' blob:; img-src 'self' data: blob:";

export function pageFileUrl(name: string): URL {
  return new URL(`./built/${name}`, import.meta.url);
}
