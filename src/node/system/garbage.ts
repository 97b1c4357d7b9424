import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Less than this is not worth the time. */
const LEAST_BYTES = 16 << 20;

/** Frees a finished job's arrays. Left to itself, an idle thread would hold them while another needs the room. */
export function collectGarbage(): void {
  if (process.memoryUsage().arrayBuffers < LEAST_BYTES) return;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}
