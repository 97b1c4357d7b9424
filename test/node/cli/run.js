import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));

/** Runs the built command in a folder. `args` is split at spaces. */
export function dovetile(args, cwd) {
  return spawnSync(process.execPath, [BIN, ...args.split(' ').filter(Boolean)], { cwd, encoding: 'utf8' });
}
