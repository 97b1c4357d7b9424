// Windows' rules for open files, laid over the file system of whatever machine runs the tests.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { planOutput } from '../../../src/node/archive/write/output.ts';
import { writeWhole } from '../../../src/node/archive/write/write-whole.ts';
import { loadSqlite, openSqlite } from '../../../src/node/system/sqlite.ts';
import { scratch } from '../../support/scratch.js';

/** For one test, `fs[name]` fails as Windows has it whenever `isRefused` says so of its arguments. */
function refuse(name, isRefused) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (!isRefused(...args)) return real(...args);
    throw Object.assign(new Error('operation not permitted'), { code: 'EPERM', syscall: name.replace('Sync', '') });
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs[name] = real;
    syncBuiltinESMExports();
  });
}

function archive() {
  const { path, list } = scratch({ 'a.pmtiles': 'old' });
  const replace = () => writeWhole(planOutput(path('a.pmtiles'), true, []), async (to) => fs.writeFileSync(to, 'new'));
  return { list, replace, read: (name = 'a.pmtiles') => fs.readFileSync(path(name), 'utf8') };
}

test('a database opens where its temporary folder cannot go yet, and that goes when it is closed', () => {
  const path = scratch().path('a.db');
  const written = new (loadSqlite().Database)(path);
  written.exec('CREATE TABLE t (a); INSERT INTO t VALUES (7)');
  written.close();
  const held = [];
  refuse('symlinkSync', () => true);
  refuse('rmSync', (folder) => held.length === 0 && held.push(folder));
  const database = openSqlite(path);
  expect([database.all('SELECT a FROM t'), fs.existsSync(held[0])]).toEqual([[{ a: 7 }], true]);
  database.close();
  expect([database.isOpen, fs.existsSync(held[0])]).toEqual([false, false]);
});

test('an archive that is open is moved aside for the new one', async () => {
  const { list, replace, read } = archive();
  refuse('renameSync', (_, to) => fs.existsSync(to));
  await replace();
  expect([read(), list()]).toEqual(['new', ['a.pmtiles']]);
});

test('an archive that is held for a moment is waited for', async () => {
  const { replace, read } = archive();
  let attempts = 0;
  refuse('renameSync', () => ++attempts <= 3);
  await replace();
  expect(read()).toBe('new');
});

test('a build succeeds though the old archive cannot be removed yet', async () => {
  const { replace, read } = archive();
  refuse('rmSync', (folder) => basename(folder).startsWith('.dovetile-'));
  await replace();
  expect(read()).toBe('new');
});

test('an archive that stays held is kept, and the error says what to do', async () => {
  const { list, replace, read } = archive();
  refuse('renameSync', (from) => basename(from) === 'new');
  await expect(replace()).rejects.toThrow('close any program that has it open');
  expect([read(), list()]).toEqual(['old', ['a.pmtiles']]);
});

test('an archive that cannot be put back is not removed, and the error says where it is', async () => {
  const { list, replace, read } = archive();
  refuse('renameSync', (_, to) => basename(to) === 'a.pmtiles');
  await expect(replace()).rejects.toThrow(/move it back from .*old$/);
  expect(read(`${list()[0]}/old`)).toBe('old');
});
