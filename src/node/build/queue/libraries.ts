import { DovetileError } from '../../../core/base/errors.ts';

export interface Libraries {
  bullmq: typeof import('bullmq');
  Redis: typeof import('ioredis').Redis;
}

/** BullMQ and its Redis client are optional, so nothing else imports more of them than types. */
export async function loadLibraries(): Promise<Libraries> {
  // This log of the client's shows each command, and so the password.
  if (process.env.DEBUG) process.env.DEBUG += ',-ioredis:redis';
  try {
    const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
    return { bullmq, Redis };
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    const problem = 'a queue needs the optional packages bullmq and ioredis, which are not installed';
    throw new DovetileError('QUEUE', `${problem}; run "npm install bullmq ioredis"`, { cause: error });
  }
}
