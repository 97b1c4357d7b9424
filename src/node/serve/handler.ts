import { getRequestListener } from '@hono/node-server';
import { nameInputs, type ServeInput } from './inputs.ts';
import { checkServeOptions, type ServeSettings, type TileHandlerOptions } from './options.ts';
import { COMMON_HEADERS, type Mount, routesOf } from './routes.ts';
import { ServedTileset } from './served-tileset.ts';
import { TileCache } from './tile-cache.ts';

export type { ServeInput, TileHandlerOptions };

/** The routes of `dovetile serve`, for a server of one's own. Its functions need no `this`. */
export interface TileHandler {
  /** The names that are served. */
  readonly names: string[];
  /** For servers that speak the Fetch API. */
  fetch(request: Request): Promise<Response>;
  /** For `node:http` and Express. Their types are only sketched, so that using this package needs no `@types/node`. */
  listener(request: { rawHeaders: string[] }, response: { statusCode: number }): Promise<void>;
  /** Lets the tiles under way finish, then stops the threads and closes the files. */
  close(): Promise<void>;
}

/** What Express adds to a request when it cuts a prefix off its `url`. */
interface Routed {
  baseUrl?: string;
  originalUrl?: string;
}

/** Opens the inputs, and resolves once all can be served. Anything the caller can mend is a `DovetileError`. */
export async function createTileHandler(options: TileHandlerOptions): Promise<TileHandler> {
  const settings = checkServeOptions(options);
  const tilesets = await openAll(settings);
  const routes = routesOf(tilesets, settings);
  let closing: Promise<void> | undefined;

  async function answer(request: Request, { baseUrl, originalUrl }: Routed = {}): Promise<Response> {
    if (closing) return new Response('The server has stopped.\n', { status: 503, headers: COMMON_HEADERS });
    const mount = baseUrl
      ? mountOf(new URL(originalUrl ?? '', request.url), baseUrl)
      : mountOf(new URL(request.url), settings.basePath);
    return routes.fetch(request, mount);
  }

  return {
    names: tilesets.map(({ name }) => name),
    fetch: (request) => answer(request),
    listener: getRequestListener((request, { incoming }) => answer(request, incoming as Routed), {
      // The host's own Request and Response are not ours to replace.
      overrideGlobalObjects: false,
      errorHandler: refuseRequest,
    }),
    close: () => (closing ??= closeAll(tilesets)),
  };
}

/** The answer to a request whose host and path make no URL. */
export function refuseRequest(): Response {
  return new Response('Bad request.\n', { status: 400, headers: COMMON_HEADERS });
}

function mountOf({ pathname }: URL, mountPath: string): Mount {
  return { mountPath, rest: `${pathname}/`.startsWith(`${mountPath}/`) ? pathname.slice(mountPath.length) : undefined };
}

/** One after the other, as reading a source takes several times the memory that keeping it does. */
async function openAll(settings: ServeSettings): Promise<ServedTileset[]> {
  const cache = new TileCache(settings.cacheBytes);
  const tilesets: ServedTileset[] = [];
  try {
    for (const input of await nameInputs(settings.inputs))
      tilesets.push(await ServedTileset.open(input, settings, cache));
    return tilesets;
  } catch (error) {
    await closeAll(tilesets);
    throw error;
  }
}

async function closeAll(tilesets: ServedTileset[]): Promise<void> {
  await Promise.all(tilesets.map((tileset) => tileset.close()));
}
