import { type Context, Hono } from 'hono';
import { getPath } from 'hono/utils/url';
import { bodyOf, encodingFor, send } from './body.ts';
import { servedStyleOf, viewerMapOf } from './maps.ts';
import type { ServeSettings } from './options.ts';
import { type TileFormat, Unavailable } from './provider.ts';
import { FORWARDING_HEADERS, publicUrlOf } from './public-url.ts';
import type { ServedTileset } from './served-tileset.ts';
import { tileJsonOf } from './tilejson.ts';
import { ViewerFiles } from './viewer-files.ts';

/** Where a request found the handler. */
export interface Mount {
  /** The prefix of the path that the client asked for. */
  mountPath: string;
  /** The rest of that path, not decoded. It is undefined if the path lacks the prefix. */
  rest?: string;
}

type RouteContext = Context<{ Bindings: Mount }>;

/** On every answer, errors included: a browser hides the status of one that lacks them. */
export const COMMON_HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Expose-Headers': 'ETag',
  'X-Content-Type-Options': 'nosniff',
};

const METHODS = 'GET, HEAD, OPTIONS';
const REVALIDATE = { 'Cache-Control': 'no-cache' };
const DO_NOT_STORE = { 'Cache-Control': 'no-store' };
const TILE_ADDRESS = /^(0|[1-9]\d*)\/(0|[1-9]\d*)\/(0|[1-9]\d*)\.(\w+)$/;
const MEDIA_TYPES: Record<TileFormat, string> = {
  mvt: 'application/vnd.mapbox-vector-tile',
  mlt: 'application/vnd.maplibre-tile',
};

export function routesOf(tilesets: ServedTileset[], settings: ServeSettings): Hono<{ Bindings: Mount }> {
  const byName = new Map(tilesets.map((tileset) => [tileset.name, tileset]));
  const viewer = new ViewerFiles();
  const app = new Hono<{ Bindings: Mount }>({ getPath: (_, options) => routeOf(options?.env) });

  app.use((c, next) => {
    for (const [name, value] of Object.entries(COMMON_HEADERS)) c.header(name, value);
    return next();
  });
  app.get('/', (c) => (c.env.rest === '' ? addFinalSlash(c) : sendViewerFile(c, viewer, 'index.html')));
  app.get('/:name/style.json', (c) => {
    const tileset = byName.get(c.req.param('name'));
    return tileset ? sendStyle(c, tileset, settings) : c.notFound();
  });
  app.get('/viewer/map.json', async (c) => sendJson(c, await viewerMapOf(tilesets)));
  app.get('/viewer/:file', (c) => sendViewerFile(c, viewer, c.req.param('file')));
  app.get('/health', (c) => {
    const listed = tilesets.map(({ name, version, reloadError }) => ({ name, version, error: reloadError }));
    return c.json({ status: 'ok', tilesets: listed }, 200, DO_NOT_STORE);
  });
  app.get('/:file', (c) => {
    const file = c.req.param('file');
    const tileset = file.endsWith('.json') && byName.get(file.slice(0, -'.json'.length));
    return tileset ? sendTileJson(c, tileset, settings) : c.notFound();
  });
  app.get('/:name/:z/:x/:file', (c) => {
    const { name, z, x, file } = c.req.param();
    const tileset = byName.get(name);
    return tileset ? sendTile(c, tileset, `${z}/${x}/${file}`, settings) : c.notFound();
  });
  app.options('*', allowRequest);
  app.notFound((c) =>
    ['GET', 'HEAD'].includes(c.req.method)
      ? c.text('Not found. Tilesets are listed at /health.\n', 404, DO_NOT_STORE)
      : c.text('Method not allowed.\n', 405, { Allow: METHODS }),
  );
  app.onError((error, c) => {
    if (error instanceof Unavailable) return c.text('Try again.\n', 503, { ...DO_NOT_STORE, 'Retry-After': '1' });
    // The cause may name files, so it goes to the log and not to the client.
    settings.onWarning(`could not answer ${c.env.rest}: ${error.message}`);
    return c.text('The server failed. Its log says why.\n', 500, DO_NOT_STORE);
  });
  return app;
}

/** A path outside the mount becomes one that no route has. */
function routeOf(mount?: Mount): string {
  return getPath({ url: `http://host${mount?.rest === '' ? '/' : (mount?.rest ?? '/outside')}` } as Request);
}

async function sendTile(c: RouteContext, tileset: ServedTileset, address: string, settings: ServeSettings) {
  const { minZoom, maxZoom, format } = tileset.description;
  const parts = TILE_ADDRESS.exec(address);
  if (parts?.[4] !== format) return c.text(`Not found. Tiles are at {z}/{x}/{y}.${format}.\n`, 404, DO_NOT_STORE);
  const [zoom, x, y] = parts.slice(1, 4).map(Number);
  if (zoom < minZoom || zoom > maxZoom || Math.max(x, y) >= 2 ** zoom) {
    return c.text(
      `No such tile. Zooms go from ${minZoom} to ${maxZoom}, and x and y stay below 2^z.\n`,
      404,
      DO_NOT_STORE,
    );
  }
  const caching = settings.maxAgeSeconds > 0 ? { 'Cache-Control': `max-age=${settings.maxAgeSeconds}` } : REVALIDATE;
  const body = await tileset.tile(zoom, x, y, encodingFor(c));
  return body ? send(c, body, MEDIA_TYPES[format], caching) : c.body(null, 204, caching);
}

function sendTileJson(c: RouteContext, tileset: ServedTileset, { publicUrl }: ServeSettings) {
  return sendJson(c, tileJsonOf(tileset, publicUrlOf(c.req.raw, c.env.mountPath, publicUrl)));
}

async function sendStyle(c: RouteContext, tileset: ServedTileset, { publicUrl }: ServeSettings) {
  const query = new URL(c.req.url).searchParams;
  const { style, problem } = await servedStyleOf(tileset, query, publicUrlOf(c.req.raw, c.env.mountPath, publicUrl));
  return problem ? c.text(`Bad request: ${problem}.\n`, 400, DO_NOT_STORE) : sendJson(c, style);
}

async function sendJson(c: RouteContext, value: object) {
  const text = JSON.stringify(value);
  const body = await bodyOf({ bytes: Buffer.from(text), compression: 'none' }, encodingFor(c));
  return send(c, body, 'application/json', { ...REVALIDATE, Vary: `Accept-Encoding, ${FORWARDING_HEADERS}` });
}

async function sendViewerFile(c: RouteContext, viewer: ViewerFiles, name: string) {
  const file = await viewer.get(name, encodingFor(c));
  return file ? send(c, file.body, file.type, { ...REVALIDATE, ...file.headers }) : c.notFound();
}

/** The viewer's URLs are relative, and so is this one, which keeps it right behind any proxy. */
function addFinalSlash(c: RouteContext): Response {
  return c.redirect(`./${c.env.mountPath.split('/').at(-1)}/${new URL(c.req.url).search}`);
}

function allowRequest(c: RouteContext): Response {
  return c.body(null, 204, {
    Allow: METHODS,
    'Access-Control-Allow-Methods': METHODS,
    // The wildcard does not cover Authorization.
    'Access-Control-Allow-Headers': '*, Authorization',
    'Access-Control-Max-Age': '86400',
  });
}
