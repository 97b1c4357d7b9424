import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dovetile } from './run.js';

const page = readFileSync(new URL('../../../docs/command-line.md', import.meta.url), 'utf8');

test.each(['build', 'site', 'merge', 'diff', 'inspect', 'verify', 'serve', 'simplify', 'worker'])(
  'the reference page names every flag of %s',
  (command) => {
    const flags = dovetile(`${command} --help`).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
    expect(flags.filter((flag) => !new RegExp(`\`${flag}[\` ]`).test(page))).toEqual(['--help']);
  },
);
