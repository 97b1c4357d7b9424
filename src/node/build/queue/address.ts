import { DovetileError } from '../../../core/base/errors.ts';

const DEFAULT_PORT = 6379;

export interface RedisAddress {
  host: string;
  port: number;
  db: number;
  username?: string;
  password?: string;
  isTls: boolean;
  /** The URL without its user and password, which is all that a message may show. */
  shown: string;
}

/** Reads `redis[s]://[[user]:password@]host[:port][/database]`. The environment may give the password instead. */
export function parseAddress(text: unknown): RedisAddress {
  try {
    const { protocol, username, password, hostname, host, port, pathname, search, hash } = new URL(text as string);
    // A slash, `?` or `#` in a password ends the host early, and leaves part of the password in its place.
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      return {
        host: hostname.replace(/^\[|\]$/g, ''),
        port: Number(port || DEFAULT_PORT),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.DOVETILE_REDIS_PASSWORD || undefined,
        isTls: protocol === 'rediss:',
        shown: `${protocol}//${host}${pathname}`,
      };
    }
  } catch {
    // The parser's error quotes the text.
  }
  throw new DovetileError(
    'BAD_OPTION',
    'the Redis URL must be like redis://host:6379 or rediss://user:password@host:6379/0, ' +
      'with any / ? # or % in the password percent-encoded',
  );
}

/** An error's message, fit to be shown: a server that does not know a command quotes its arguments. */
export function messageWithoutPassword(error: unknown, { password }: RedisAddress): string {
  const { message, code } = error as NodeJS.ErrnoException;
  const text = (message || code || String(error)).replace(/,? with args beginning with.*/s, '');
  return password ? text.replaceAll(password, '***') : text;
}
