import { isIP } from 'node:net';
import type { FlowProducer, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { DovetileError } from '../../../core/base/errors.ts';
import { messageWithoutPassword, parseAddress, type RedisAddress } from './address.ts';
import { type Libraries, loadLibraries } from './libraries.ts';
import { JOBS_QUEUE, PREFIX, STEPS_QUEUE } from './protocol.ts';
import { warningsOfServer } from './server-settings.ts';
import { settlesWithin } from './waiting.ts';

const CONNECT_MS = 10_000;
const RECONNECT_MS = 500;
/** A connection that leaves a command unanswered for this long is made anew, as when the server's machine is gone. */
const SILENCE_MS = 30_000;

/** Deletes BullMQ's bookkeeping for the queue whose keys start with ARGV[1], if it holds no job. */
const TIDY_SCRIPT = `
  for _, state in ipairs({'wait', 'active', 'delayed', 'prioritized', 'paused', 'waiting-children'}) do
    if redis.call('EXISTS', ARGV[1] .. state) == 1 then return end
  end
  for _, key in ipairs({'events', 'id', 'marker', 'meta', 'stalled'}) do redis.call('DEL', ARGV[1] .. key) end`;

/** A build's or a worker's link to Redis. Once made it mends itself, and commands wait until it has. */
export class Connection {
  readonly address: RedisAddress;
  readonly bullmq: Libraries['bullmq'];
  readonly redis: Redis;
  /** For each of BullMQ's clients. Its own check of the server prints to the console, once for each of them. */
  readonly clientOptions: { connection: Redis; prefix: string; skipVersionCheck: true };
  readonly steps: Queue;
  readonly flows: FlowProducer;
  private readonly listener: Redis;

  /** Fails at once if Redis is not there, or refuses. */
  static async open(url: string, signal?: AbortSignal): Promise<Connection> {
    const address = parseAddress(url);
    const connection = new Connection(address, await loadLibraries());
    try {
      const ready = new Promise((resolve, reject) => {
        connection.redis.once('error', reject);
        Promise.all([connection.steps.waitUntilReady(), connection.flows.waitUntilReady()]).then(resolve, reject);
      });
      if (await settlesWithin(ready, CONNECT_MS, signal)) return connection;
      throw new Error(`no answer in ${CONNECT_MS / 1000} s`);
    } catch (error) {
      connection.close();
      signal?.throwIfAborted();
      const isDenied = /WRONGPASS|NOAUTH|NOPERM/.test((error as Error).message);
      throw connection.explain(error, isDenied ? 'check the user and the password' : 'start it, or check the URL');
    }
  }

  private constructor(address: RedisAddress, { bullmq, Redis }: Libraries) {
    const { host, port, db, username, password, isTls } = address;
    this.address = address;
    this.bullmq = bullmq;
    this.redis = new Redis({
      ...{ host, port, db, username, password },
      // Hosted servers may pick their certificate by the name, which Node does not send unasked.
      tls: isTls ? { servername: isIP(host) ? undefined : host } : undefined,
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_MS,
      socketTimeout: SILENCE_MS,
      keepAlive: SILENCE_MS,
      disconnectTimeout: 0,
    });
    this.listener = this.redis.duplicate();
    this.clientOptions = { connection: this.redis, prefix: PREFIX, skipVersionCheck: true };
    this.steps = new bullmq.Queue(STEPS_QUEUE, { ...this.clientOptions, skipMetasUpdate: true });
    this.flows = new bullmq.FlowProducer(this.clientOptions);
    // An error that nobody hears is printed whole, with the command that caused it, which may hold the password.
    for (const source of [this.redis, this.listener, this.steps, this.flows]) {
      (source as NodeJS.EventEmitter).on('error', () => {});
    }
  }

  /** What deserves a warning in the server's settings. Some hosts do not let them be read. */
  async checkServer(): Promise<string[]> {
    return warningsOfServer(await this.redis.info().catch(() => ''), this.address.shown);
  }

  async listen(channel: string, onMessage?: (message: string) => void): Promise<void> {
    this.listener.on('message', (_, message) => onMessage?.(message));
    await this.listener.subscribe(channel);
  }

  async countListeners(channel: string): Promise<number> {
    const [, count] = await this.redis.pubsub('NUMSUB', channel);
    return Number(count);
  }

  /** Leaves no key behind once the last job of all builds is gone. */
  async tidy(): Promise<void> {
    for (const queue of [JOBS_QUEUE, STEPS_QUEUE]) await this.redis.eval(TIDY_SCRIPT, 0, `${PREFIX}:${queue}:`);
  }

  /** The client's error is not kept as the cause, since it may hold the password. */
  explain(error: unknown, remedy = 'check its settings and its log'): DovetileError {
    if (error instanceof DovetileError) return error;
    const cause = messageWithoutPassword(error, this.address).replace(/\.$/, '');
    return new DovetileError('QUEUE', `cannot use Redis at ${this.address.shown}: ${cause}; ${remedy}`);
  }

  close(): void {
    this.redis.disconnect();
    this.listener.disconnect();
  }
}
