// What a user of the built package has at hand. The tests in this folder stand for programs written against the first
// release, so they must pass unchanged on every later one. They check what is there, and never that nothing was added.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { VectorTile } from '@mapbox/vector-tile';
import { createTileHandler } from 'dovetile/node';
import { PbfReader } from 'pbf';
import { onTestFinished } from 'vitest';
import { FARM } from './sources.js';

export const PACKAGE = fileURLToPath(new URL('../../', import.meta.url));
export const MANIFEST = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
const BIN = join(PACKAGE, MANIFEST.bin.dovetile);

export const FARM_FILES = Object.fromEntries(Object.entries(FARM).map(([name, data]) => [`${name}.geojson`, data]));

/** A folder that lasts for one test. A file's content is text, bytes, or a value to write as JSON. */
export function folderWith(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'dovetile-released-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const at = (name) => join(root, name);
  const write = (name, content) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(
      at(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, at, write, json: (name) => JSON.parse(readFileSync(at(name), 'utf8')) };
}

function start(args, cwd, input) {
  const child = spawn(process.execPath, args, { cwd });
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed))
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  child.stdin.end(input);
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  onTestFinished(() => child.kill('SIGKILL') && ended);
  return { child, printed, ended };
}

export const node = (args, cwd) => start(args, cwd).ended;

/** Starts the command. Its arguments are separated by spaces. */
export const launch = (line, cwd, input) => start([BIN, ...line.split(' ').filter(Boolean)], cwd, input);

export const dovetile = (line, cwd, input) => launch(line, cwd, input).ended;

/** Starts `dovetile serve`, and resolves once it has printed its address. */
export async function serve(line, cwd) {
  const { child, printed, ended } = launch(`serve ${line}`, cwd);
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const [, address] = /(http:\/\/[^/\s]+)\//.exec(printed.stdout) ?? [];
      if (address) resolve(address);
    });
    ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  const stop = (signal) => child.kill(signal) && ended;
  return { url, stop, get: (route, init) => fetch(url + route, init) };
}

export async function handlerOf(options) {
  const handler = await createTileHandler({ threads: 1, onWarning() {}, ...options });
  onTestFinished(() => handler.close());
  return { handler, get: (route, init) => handler.fetch(new Request(`http://localhost${route}`, init)) };
}

/** Listens on a free port of the loopback for one test, and gives the port. */
export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

/** The URL of a stand-in for a Redis that refuses every password. */
export async function refusingRedis() {
  const answersTo = (commands) =>
    '-WRONGPASS invalid username-password pair\r\n'.repeat(`${commands}`.split(/^\*/m).length - 1);
  const refuse = (socket) => socket.on('error', () => {}).on('data', (commands) => socket.write(answersTo(commands)));
  return `redis://:word@127.0.0.1:${await listen(createServer(refuse))}`;
}

export const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

/** The tiles of a folder by `z/x/y`, uncompressed. */
export function tilesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => /\.(pbf|mlt)$/.test(file));
  const entry = (file) => {
    const bytes = readFileSync(join(folder, file));
    return [file.slice(0, -4).replaceAll('\\', '/'), bytes[0] === 0x1f ? gunzipSync(bytes) : bytes];
  };
  return Object.fromEntries(files.sort().map(entry));
}

/** The features of an MVT tile, by layer. */
export function decode(bytes) {
  const featuresOf = (layer) =>
    Array.from({ length: layer.length }, (_, i) => {
      const one = layer.feature(i);
      const paths = one.loadGeometry().map((points) => points.flatMap(({ x, y }) => [x, y]));
      return { id: one.id, properties: { ...one.properties }, extent: layer.extent, paths };
    });
  const { layers } = new VectorTile(new PbfReader(bytes));
  return Object.fromEntries(Object.entries(layers).map(([name, layer]) => [name, featuresOf(layer)]));
}
