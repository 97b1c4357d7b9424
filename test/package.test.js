import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { PAGE_FILES } from '../src/node/site/page-files.ts';
import { scratch } from './support/scratch.js';

const { scripts: _, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));

const program = `
  import { TileIndex } from 'dovetile';
  import { build, type BuildSummary, verify } from 'dovetile/node';
  const summary: BuildSummary = await build({ inputs: ['a.json'], output: 'b.pmtiles', maxZoom: 1 });
  const { ok } = await verify({ tileset: 'b.pmtiles', inputs: ['a.json'] });
  console.log(summary.features, ok, TileIndex.name);`;

// The package is unpacked beside links to its declared dependencies alone, which needs no network. It is packed from
// a copy without scripts, since `prepare` would rebuild dist/ under the other tests.
test('the packed package runs and has types, with only its required dependencies', () => {
  const { root, path } = scratch({
    'copy/package.json': JSON.stringify(manifest),
    'a.json': '{"type":"Point","coordinates":[1,2]}',
    'program.mts': program,
  });
  const run = (command) => execSync(command, { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trim();
  for (const name of manifest.files) cpSync(name, path(`copy/${name}`), { recursive: true });
  mkdirSync(path('node_modules/dovetile'), { recursive: true });
  run(`tar -xzf ${run('npm pack ./copy --silent')} --strip-components 1 -C node_modules/dovetile`);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(resolve('node_modules', name), path(`node_modules/${name}`), 'junction');
  }

  expect(run(`node node_modules/dovetile/${manifest.bin.dovetile} build a.json -o a.pmtiles`)).toContain('Wrote');
  expect(() => run(`node node_modules/dovetile/${manifest.bin.dovetile} worker --redis redis://127.0.0.1:1`)).toThrow(
    'npm install bullmq ioredis',
  );
  expect(run(`node node_modules/dovetile/${manifest.bin.dovetile} site a.pmtiles -o site`)).toContain('Wrote');
  for (const file of PAGE_FILES) expect(existsSync(path(`site/viewer/${file}`)), file).toBe(true);
  run(`"${resolve('node_modules/.bin/tsc')}" --strict --module nodenext --target es2022 program.mts`);
  expect(run('node program.mjs')).toBe('1 true TileIndex');
});
