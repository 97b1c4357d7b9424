// Worker threads run compiled code, so these tests use dist/.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { onTestFinished } from 'vitest';
import { createTileHandler } from '../../../dist/node.js';
import { box, HOME, polygon } from '../../support/shapes.js';

/** The tile that `squareText` lies in. */
export const TILE = `${HOME.z}/${HOME.x}/${HOME.y}.mvt`;

/** How long to wait for a reload, on a busy machine. */
export const PATIENCE = { timeout: 30_000 };

export const square = (properties = {}) => ({ ...polygon(box(100, 100, 400, 400)), properties });
export const squareText = (label = 'first') => JSON.stringify(square({ label }));

/** A handler that lasts for one test. `get` asks it for a path, and `warnings` grows as it gives them. */
export async function handlerOf(inputs, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const handler = await createTileHandler({ inputs, maxZoom: HOME.z + 1, threads: 1, onWarning, ...options });
  onTestFinished(handler.close);
  const get = (path, init) => handler.fetch(new Request(`http://localhost${path}`, init));
  return { ...handler, get, warnings };
}

export async function bytesOf(response) {
  return Buffer.from(await (await response).arrayBuffer());
}

export async function layersOf(response) {
  return new VectorTile(new PbfReader(await bytesOf(response))).layers;
}

/** The `label` of a tile's first feature. */
export async function labelOf(response) {
  return Object.values(await layersOf(response))[0]?.feature(0).properties.label;
}

/** Serves on a free loopback port for one test, and gives the URL. */
export async function listen(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Unlike `fetch`, this sends the path as it is written. */
export async function rawGet(url, path, options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
}
