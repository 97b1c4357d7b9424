import { expect, test } from 'vitest';
import { openEndpoint, urlOf } from '../../plugin/protocol.ts';
import * as otherCopy from '../../plugin/protocol.ts?copy';

test('a source still answers after another copy of the plugin has taken the protocol', async () => {
  const handlers = [];
  const maplibre = { addProtocol: (_, handler) => handlers.push(handler) };
  openEndpoint(maplibre, 'first', { tileJson: async () => ({ name: 'first' }) });
  otherCopy.openEndpoint(maplibre, 'second', {});
  expect(handlers[1]).not.toBe(handlers[0]);
  expect(await handlers[1]({ url: urlOf('first', 0) }, new AbortController())).toEqual({ data: { name: 'first' } });
});
