import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { BIN, dovetile } from './run.js';

const STATES = createRequire(import.meta.url).resolve('us-atlas/states-10m.json');

test('a table is joined to the ids of us-atlas, and the summary tells how it matched', () => {
  const { root } = scratch({ 'a.csv': 'fips,yes,votes\n1,1,3\n48,1,2\n99,0,1' });
  const shaping =
    '--join a.csv --on id=fips --rename name=state --set rate=["/",["get","yes"],["get","votes"]] --round rate:2';
  const { stdout, stderr } = dovetile(`build ${STATES} -o out -z 0 ${shaping} -y rate -y state`, root);
  expect(stdout).toContain(`Joined a.csv on "id" to 2 features in layer states.
54 features with no row, such as "02", "04", "05", "06", "08".
1 row with no feature: "99".
1 feature matched apart from leading zeros, case or spaces, such as "01" with "1".`);
  expect(stderr).toContain('--set could not compute "rate" for 55 features');
  expect(dovetile('inspect out 0/0/0', root).stdout).toContain('"state":"Alabama","rate":0.33');
});

test('keys that need a second reading are refused from a pipe', () => {
  const { root } = scratch({ 'a.csv': 'code,n\n1,5' });
  const args = [BIN, ...'build - -o out --join a.csv --on code'.split(' ')];
  const { stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    input: 'code,x,y\n1,0,0\n01,1,1',
  });
  expect(stderr).toMatch(/keys are like "1" .* save standard input to a file/);
});
