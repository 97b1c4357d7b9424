import { defineConfig } from 'vitest/config';

/** The tests that need a browser, Redis or `dist/`. Commands and worker threads run from `dist/`. */
const NEEDING_MORE = [
  'test/browser/*.test.js',
  'test/package.test.js',
  'test/released/!(digests).test.js',
  'test/node/archive/write/containers.test.js',
  'test/node/build/{features,threads/threads,queue/queue-runner}.test.js',
  'test/node/cli/{*-command,*-commands,main,manual,resume}.test.js',
  'test/node/input/formats/{damage,parquet,sniff}.test.js',
  'test/node/serve/!(tile-cache).test.js',
  'test/node/site/site-command.test.js',
  'test/node/system/worker-pool.test.js',
  'test/node/tools/merge/gzip-runs.test.js',
];

const QUICK = {
  exclude: [...NEEDING_MORE, 'test/core/tiler/growth.test.js'],
  // The searches among random maps try fewer of them.
  env: { SEEDS: process.env.SEEDS ?? '2' },
  // Each process loads and compiles the source once, and without Vitest's wrapper round every import.
  isolate: false,
  execArgv: ['--import', new URL('test/support/typescript-hooks.js', import.meta.url).href],
  server: { deps: { external: [/\/src\/.+\.ts$/] } },
};

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: '100%',
    ...(mode === 'quick' && QUICK),
  },
}));
