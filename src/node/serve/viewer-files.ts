import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { CONTENT_POLICY, PAGE, PAGE_FILES, pageFileUrl } from '../site/page-files.ts';
import { type Body, bodyOf, type Encoding } from './body.ts';

export interface ViewerFile {
  body: Body;
  type: string;
  headers: Record<string, string>;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.woff2': 'font/woff2',
};

/** The viewer's files, each read once for each encoding. */
export class ViewerFiles {
  private readonly loaded = new Map<string, ViewerFile>();

  /** Only a listed name ever reaches the file system. MapLibre's modules also have the names that it gives them. */
  async get(asked: string, encoding: Encoding): Promise<ViewerFile | undefined> {
    const name = asked.replace(/^(maplibre-gl.*)\.mjs$/, '$1.js');
    if (name !== PAGE && !PAGE_FILES.includes(name)) return undefined;
    const key = `${name}.${encoding}`;
    const file = this.loaded.get(key) ?? (await load(name, encoding));
    this.loaded.set(key, file);
    return file;
  }
}

async function load(name: string, encoding: Encoding): Promise<ViewerFile> {
  return {
    body: await bodyOf({ bytes: await readFile(pageFileUrl(name)), compression: 'none' }, encoding),
    type: TYPES[extname(name)],
    headers: name === PAGE ? { 'Content-Security-Policy': CONTENT_POLICY } : {},
  };
}
