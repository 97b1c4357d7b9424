import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';
import { MAPLIBRE_PACKAGES } from './map-page.js';

test.each(MAPLIBRE_PACKAGES)('a strict program compiles with the Map and the diff of %s', (name) => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
    skipLibCheck: true,
    paths: { 'maplibre-gl': [resolve('node_modules', name, 'dist/maplibre-gl.d.ts')] },
  };
  const files = [resolve('test/browser/page/program.mts')];
  const { root } = scratch({ 'tsconfig.json': JSON.stringify({ compilerOptions, files }) });
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '-p', root];
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  expect(stdout).toBe('');
  expect(status).toBe(0);
});
