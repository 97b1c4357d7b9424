import { expect, test, vi } from 'vitest';
import { TileCache } from '../../../src/node/serve/tile-cache.ts';

const makerOf = (bytes) => vi.fn(async () => ({ encoding: 'gzip', bytes: new Uint8Array(bytes), digest: '' }));

test('a full cache forgets the tile that was used longest ago', async () => {
  const cache = new TileCache(25_000);
  const makers = { a: makerOf(10_000), b: makerOf(10_000), c: makerOf(10_000) };
  for (const key of 'abacab') await cache.get(key, makers[key]);
  expect(Object.values(makers).map((make) => make.mock.calls.length)).toEqual([1, 2, 1]);
});

test('a tile larger than the cache is given, and pushes nothing out', async () => {
  const [cache, small] = [new TileCache(5000), makerOf(10)];
  await cache.get('small', small);
  expect((await cache.get('large', makerOf(6000))).bytes).toHaveLength(6000);
  await cache.get('small', small);
  expect(small).toHaveBeenCalledOnce();
});

test('empty tiles take room too', async () => {
  const [cache, make] = [new TileCache(5000), vi.fn(async () => undefined)];
  for (let i = 0; i <= 100; i++) await cache.get(`${i % 100}`, make);
  expect(make).toHaveBeenCalledTimes(101);
});
