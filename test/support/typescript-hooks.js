import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { transform } from 'esbuild';

// Node loads this file again on a thread of its own, which runs the hook.
if (isMainThread) register(import.meta.url);

/** Lets Node 20 import TypeScript. */
export async function load(url, context, nextLoad) {
  if (!url.endsWith('.ts')) return nextLoad(url, context);
  const options = { loader: 'ts', target: 'es2022', sourcefile: url, sourcemap: 'inline' };
  const { code } = await transform(readFileSync(new URL(url), 'utf8'), options);
  return { format: 'module', source: code, shortCircuit: true };
}
