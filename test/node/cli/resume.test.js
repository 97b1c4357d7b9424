import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { IN_PIECES, project, SOURCE } from './large-build.js';

const LOCAL = `${IN_PIECES} --temp-dir work`;
const MIDWAY = /^Step simplify/;

test('a build in pieces gives the archive of a build in memory', async () => {
  const { start, expectSameArchive } = project();
  await expectSameArchive(start(LOCAL));
});

test.each(['SIGKILL', 'SIGINT'])('a build that %s ends goes on from its finished pieces', async (signal) => {
  const { start, expectSameArchive, expectEarlierOutput } = project();
  const first = await start(LOCAL, { signalAt: [MIDWAY, signal] }).ended;
  expect(first.signal).toBe(signal);
  expect(first.output.includes('--resume')).toBe(signal === 'SIGINT');
  expectEarlierOutput();
  expect(first.output).toContain('Step join: 0 of');
  expect(await expectSameArchive(start(`${LOCAL} --resume`))).not.toContain('Step join: 0 of');
});

test('--resume refuses other options and a changed source, and keeps the work', async () => {
  const { start, path, list, expectEarlierOutput } = project();
  await start(LOCAL, { signalAt: [MIDWAY, 'SIGKILL'] }).ended;
  const refusal = (text) => ({ status: 1, output: expect.stringMatching(text) });
  expect(await start(`${LOCAL} --resume --extent 4096`).ended).toMatchObject(refusal(/^error: .*option/));
  appendFileSync(path('cells.geojsonl'), '{"type":"Point","coordinates":[1,2]}\n');
  expect(await start(`${LOCAL} --resume`).ended).toMatchObject(refusal(/^error: .*changed/));
  expect(list('work')).toHaveLength(2);
  expectEarlierOutput();
});

test('a full disk is told and leaves the earlier output whole, and the build can be resumed', async () => {
  const { start, expectSameArchive, expectEarlierOutput } = project();
  const { status, output } = await start(`${LOCAL} --quiet`, { maxFileBlocks: 8 }).ended;
  expect({ status, output }).toEqual({
    status: 1,
    output: expect.stringMatching(/^error: .*work folder.*free some space.*\n$/),
  });
  expectEarlierOutput();
  await expectSameArchive(start(`${LOCAL} --resume`));
});

test('Ctrl-C before the source is read removes what has spilled, as nothing could go on from it', async () => {
  const { start, list } = project();
  const { stdin, kill, ended } = start(LOCAL.replace('cells.geojsonl', '-'));
  // Far more than a pipe holds, so most of it has been read when the last is taken.
  await new Promise((resolve) => stdin.write(SOURCE.repeat(20), resolve));
  expect(list('work')).toHaveLength(2);
  kill('SIGINT');
  expect(await ended).toMatchObject({ signal: 'SIGINT', output: '' });
  expect(list('work')).toEqual(['.keep']);
});
