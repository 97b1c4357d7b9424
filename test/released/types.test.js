import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, PACKAGE } from './user.js';

test('a strict program that uses every exported type compiles', async () => {
  const tsc = join(PACKAGE, 'node_modules/typescript/bin/tsc');
  const flags = '--ignoreConfig --noEmit --strict --module nodenext --target es2022'.split(' ');
  expect(await node([tsc, ...flags, 'test/released/program.mts'], PACKAGE)).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

test("the package's manifest can be imported", () => {
  expect(createRequire(import.meta.url)('dovetile/package.json')).toMatchObject({ name: 'dovetile', type: 'module' });
});
