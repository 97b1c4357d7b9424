import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseAddress } from '../../../../src/node/build/queue/address.ts';

test('a URL gives its parts, and is shown without its user and password', () => {
  expect(parseAddress('rediss://ann:p%2Fw@[::1]:7000/2')).toEqual({
    ...{ host: '::1', port: 7000, db: 2, username: 'ann', password: 'p/w', isTls: true },
    shown: 'rediss://[::1]:7000/2',
  });
  expect(parseAddress('redis://localhost')).toMatchObject({ port: 6379, db: 0, isTls: false });
});

test('the environment gives the password that a URL lacks', () => {
  vi.stubEnv('DOVETILE_REDIS_PASSWORD', 'outer');
  onTestFinished(() => vi.unstubAllEnvs());
  expect(parseAddress('redis://localhost').password).toBe('outer');
  expect(parseAddress('redis://:inner@localhost').password).toBe('inner');
});

test.each([
  'redis://:sesame@',
  'redis://:ses/ame@localhost',
  'redis://sesame:123/x@localhost',
  'redis://sesame:123#x@localhost',
  'redis://:sesame%@localhost',
  'redis://localhost?password=sesame',
  'http://:sesame@localhost',
  'ann:sesame@localhost',
])('%s is refused without being quoted', (url) => {
  expect.assertions(2);
  try {
    parseAddress(url);
  } catch (error) {
    expect(error.code).toBe('BAD_OPTION');
    expect(inspect(error)).not.toMatch(/sesame|ses\/ame/);
  }
});
