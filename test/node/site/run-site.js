import { spawnSync } from 'node:child_process';
import { BIN } from '../cli/run.js';

/** Runs the built `dovetile site`. Its arguments may hold spaces. */
export function runSite(...args) {
  return spawnSync(process.execPath, [BIN, 'site', ...args], { encoding: 'utf8' });
}
