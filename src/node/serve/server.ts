import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { DovetileError } from '../../core/base/errors.ts';
import { refuse } from '../../core/base/option-kinds.ts';
import { causeOf } from '../system/system-error.ts';
import { createTileHandler, refuseRequest } from './handler.ts';
import type { TileHandlerOptions } from './options.ts';

/** Longer than the 60 s of common load balancers, which fail a request sent on a connection that is just closing. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

export interface ServerOptions extends TileHandlerOptions {
  host: string;
  port: number;
}

export interface RunningServer {
  url: string;
  names: string[];
  /** Stops listening, and resolves when the requests under way have been answered. */
  close(): Promise<void>;
}

/**
 * Listens first, so that a port in use is reported before a long read. Requests wait until the inputs are open. It is
 * meant for a process of its own, as Hono replaces the global Request and Response with faster ones.
 */
export async function startServer({ host, port, ...options }: ServerOptions): Promise<RunningServer> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MILLISECONDS });
  await listen(server, host, port);
  const opening = createTileHandler(options);
  server.on(
    'request',
    getRequestListener(async (request) => (await opening).fetch(request), { errorHandler: refuseRequest }),
  );
  const handler = await opening.catch((error) => {
    server.close().closeAllConnections();
    throw error;
  });
  return { url: urlOf(server), names: handler.names, close: () => drain(server).then(handler.close) };
}

async function listen(server: Server, host: string, port: number): Promise<void> {
  if (!(Number.isInteger(port) && port >= 0 && port <= 65535)) refuse('the port', port, 'a whole number up to 65535');
  // Node would take an empty host, as from an unset variable, for every interface.
  if (host === '') refuse('the host', host, 'a name or an address, such as 0.0.0.0 for every interface');
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const error = cause as NodeJS.ErrnoException;
    const isPortToBlame = error.code === 'EADDRINUSE' || error.code === 'EACCES';
    const remedy = isPortToBlame
      ? 'choose another with --port, or 0 for any free one'
      : "give --host one of this machine's addresses";
    throw new DovetileError('CANNOT_LISTEN', `cannot listen on ${host} port ${port}: ${causeOf(error)}; ${remedy}`, {
      cause,
    });
  }
}

function urlOf(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  const host = ['0.0.0.0', '::'].includes(address) ? 'localhost' : isIPv6(address) ? `[${address}]` : address;
  return `http://${host}:${port}`;
}

/** `close` ends only the connections that are idle at that moment. */
async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  await once(server.close(), 'close');
  clearInterval(sweep);
}
