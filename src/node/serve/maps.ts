import { findUnknownChoice } from '../site/model/choices.ts';
import { layersOf, type MapDescription, type MapTileset } from '../site/model/description.ts';
import { styleOf } from '../site/model/style.ts';
import { FILES_FOLDER } from '../site/page-files.ts';
import type { ServedTileset } from './served-tileset.ts';

/** Its URLs are relative: the page may be open on the server's machine while the public URL names a proxy. */
export async function viewerMapOf(served: ServedTileset[]): Promise<MapDescription> {
  const tilesets = await Promise.all(served.map((tileset) => mapTilesetOf(tileset, '', `?v=${tileset.version}`)));
  return { title: served.map(({ name }) => name).join(', '), tilesets };
}

/** The viewer's style of one tileset, for any page. `problem` says what is wrong with the choices in `query`. */
export async function servedStyleOf(served: ServedTileset, query: URLSearchParams, publicUrl: string) {
  const description = { title: served.name, tilesets: [await mapTilesetOf(served, `${publicUrl}/`)] };
  return {
    style: styleOf(description, query, `${publicUrl}/${FILES_FOLDER}`),
    problem: findUnknownChoice(layersOf(description), query),
  };
}

async function mapTilesetOf(served: ServedTileset, prefix: string, suffix = ''): Promise<MapTileset> {
  const facts = await served.facts();
  const tileUrl = `${prefix}${encodeURIComponent(served.name)}/{z}/{x}/{y}.${facts.encoding}${suffix}`;
  return { ...facts, name: served.name, tileUrl };
}
