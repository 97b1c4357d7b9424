import { expect, test } from 'vitest';
import { warningsOfServer } from '../../../../src/node/build/queue/server-settings.ts';

test.each([
  ['redis_version:10.0.1\r\nmaxmemory_policy:noeviction\r\n', []],
  ['redis_version:6.2.0\r\n', []],
  ['', []],
  ['redis_version:6.0.16\r\nmaxmemory_policy:volatile-lru\r\n', ['is volatile-lru', 'is version 6.0.16']],
])('a server that says %j gets the warnings %j', (info, texts) => {
  expect(warningsOfServer(info, 'redis://host')).toEqual(texts.map((text) => expect.stringContaining(text)));
});
