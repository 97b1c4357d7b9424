import { setImmediate } from 'node:timers/promises';

const MAX_BUSY_MILLISECONDS = 25;

/**
 * Makes a function for long loops to await. It lets the event loop turn if it has not for a while, so that signals
 * and timers are served, and throws once `signal` is aborted.
 */
export function createPause(signal?: AbortSignal): () => Promise<void> {
  let lastTurn = performance.now();
  return async () => {
    if (performance.now() - lastTurn > MAX_BUSY_MILLISECONDS) {
      await setImmediate();
      lastTurn = performance.now();
    }
    signal?.throwIfAborted();
  };
}
