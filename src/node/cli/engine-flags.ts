import { setFlagsFromString } from 'node:v8';

/**
 * Each thread of a build compiles the stages for itself, which takes a quarter of a short build's work. These flags hold
 * for the whole process, so the library leaves them alone. Only the V8 of Node 20 has been measured with them.
 */
export function tuneEngineForBuild(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  // With every core busy, a thread that goes on in slow code only takes time from its compiler. The main one is not affected.
  setFlagsFromString('--no-concurrent-recompilation');
  // Compiling the first turn of each loop apart costs more than it saves.
  setFlagsFromString('--no-turbo-loop-peeling');
  // So does inlining as much as V8 would.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
}
