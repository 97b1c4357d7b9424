import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { BIN, dovetile } from '../cli/run.js';
import { labelOf, layersOf, listen, square, squareText, TILE } from './serving.js';

/** Starts the command on a free port, and waits until it says where. */
async function serve(args, files, standardInput = '') {
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', ...args.split(' ')], {
    cwd: scratch(files).root,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  child.stdin.end(standardInput);
  onTestFinished(() => child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  const [output] = await Promise.race([once(child.stdout, 'data'), exit]);
  return { child, exit, url: /http:\S+(?=\/ )/.exec(output)[0] };
}

test('serve listens on loopback, and passes on the flags of build', async () => {
  const { url } = await serve('a.json -z 6 -l land --extent 4096 --public-url https://example.com', {
    'a.json': squareText(),
  });
  expect(new URL(url).hostname).toBe('127.0.0.1');
  expect((await layersOf(fetch(`${url}/a/${TILE}`))).land.extent).toBe(4096);
  expect(await (await fetch(`${url}/a.json`)).json()).toMatchObject({
    tiles: ['https://example.com/a/{z}/{x}/{y}.mvt'],
    maxzoom: 6,
  });
});

test('NAME=PATH names an input, unless a file is called so, and -L makes one tileset', async () => {
  const files = { 'a.json': squareText(), 'b.json': squareText(), 'year=2024.json': squareText() };
  const { url } = await serve('us=a.json us=b.json year=2024.json -L x:a.json -L y:b.json', files);
  const { tilesets } = await (await fetch(`${url}/health`)).json();
  expect(tilesets.map(({ name }) => name)).toEqual(['us', 'year=2024', 'tiles']);
});

test.each([
  ['-', 'stdin'],
  ['piped=-', 'piped'],
])('serve %s tiles standard input under the name %s', async (argument, name) => {
  const { url } = await serve(`${argument} -z 6 -l a`, {}, squareText());
  expect(await labelOf(fetch(`${url}/${name}/${TILE}`))).toBe('first');
});

test.each(['SIGINT', 'SIGTERM'])('on %s, serve answers the request under way and ends with 0', async (signal) => {
  const { url, child, exit } = await serve('a.json -z 6 --watch', { 'a.json': squareText() });
  const socket = connect(new URL(url).port, '127.0.0.1');
  // Pipelined, so that the first answer proves that the second request has arrived.
  socket.write(['/health', `/a/${TILE}`].map((path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`).join(''));
  await once(socket, 'readable');
  child.kill(signal);
  expect(Buffer.concat(await socket.toArray()).toString()).toMatch(/200 OK.*200 OK.*first/s);
  expect(await exit).toEqual([0, null]);
});

test('a port in use is reported before the input is read', async () => {
  const { port } = new URL(await listen(() => {}));
  const { status, stderr } = dovetile(`serve missing.json --port ${port}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(`port ${port}: address already in use; .*--port`)]);
});

test.each([
  ['missing.json --port 0', 1, 'cannot read missing.json'],
  ['a.json --port 70000', 2, 'the port is 70000'],
  ['a.json --port 0 --host=', 2, 'the host is ""'],
])('serve %s ends with %i', (args, expected, message) => {
  const { status, stderr } = dovetile(`serve ${args}`, scratch().root);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
});

test('a program that has used a handler ends by itself', async () => {
  const program = `
    import { createTileHandler } from '${new URL('../../../dist/node.js', import.meta.url)}';
    const inputs = [{ geojson: ${JSON.stringify(square({ label: 'first' }))}, layer: 'a' }];
    const tiles = await createTileHandler({ inputs, maxZoom: 6, watch: true });
    const response = await tiles.fetch(new Request('http://localhost/a/${TILE}'));
    await tiles.close();
    process.stdout.write(Buffer.from(await response.arrayBuffer()));`;
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { timeout: 60_000 });
  expect([status, await labelOf(new Response(stdout))]).toEqual([0, 'first']);
});
