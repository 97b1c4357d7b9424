import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished, vi } from 'vitest';
import { scratch } from '../../../support/scratch.js';

const IDLE_WORKER_KEYS = ['dovetile:jobs:meta', 'dovetile:jobs:stalled-check'];

/** Waits for a check to pass, for as long as a busy machine may need. */
export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 20 });

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis server on loopback that lasts for one test. With `persists`, it keeps its data through `kill` and `start`. */
export async function startRedis({ persists = false, password, settings = [] } = {}) {
  const { root } = scratch();
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', root, '--save', '', ...settings];
  if (persists) args.push('--appendonly', 'yes');
  if (password) args.push('--requirepass', password);
  let server;

  const start = () =>
    new Promise((resolve, reject) => {
      let log = '';
      server = spawn('redis-server', args);
      server.stdout.on('data', (text) => {
        log += text;
        if (log.includes('Ready to accept connections')) resolve();
      });
      server.on('error', (cause) => reject(new Error('these tests need redis-server; run "npm test"', { cause })));
      server.on('close', () => reject(new Error(`redis-server ended:\n${log}`)));
    });
  const kill = async () => {
    if (server.pid && server.kill('SIGKILL')) await once(server, 'close');
  };
  const keys = async () => {
    const client = new Redis({ host: '127.0.0.1', port, password });
    return client.keys('*').finally(() => client.disconnect());
  };
  const expectNoJobs = () =>
    eventually(async () => expect((await keys()).filter((key) => !IDLE_WORKER_KEYS.includes(key))).toEqual([]));

  onTestFinished(kill);
  await start();
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`;
  return { url, port, start, kill, keys, expectNoJobs };
}
