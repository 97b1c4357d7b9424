import { gunzipSync } from 'node:zlib';
import { PMTiles, tileIdToZxy } from 'pmtiles';
import { expect, test } from 'vitest';
import { Directory } from '../../../../src/node/archive/write/pmtiles-directory.ts';
import { encodeHeader, HEADER_BYTES } from '../../../../src/node/archive/write/pmtiles-header.ts';

test('leaves are handed over before the end', () => {
  const leaves = [];
  const directory = new Directory((leaf) => leaves.push(leaf));
  for (let i = 0; i < 40_000; i++) directory.addRun(i, 1, i, 1);
  expect(leaves).toHaveLength(8);
});

test('pointers that overflow the root go to a second level of leaves, which a reader follows', async () => {
  const tiles = Buffer.from(Array.from({ length: 100_000 }, (_, i) => i % 251));
  let leaves = Buffer.alloc(0);
  const directory = new Directory((leaf) => {
    leaves = Buffer.concat([leaves, leaf]);
    return leaves.length - leaf.length;
  });
  for (let i = 0; i < tiles.length; i++) directory.addRun(2 * i, 1, i, 1);
  const root = directory.finish(32);
  const [rootEntries] = gunzipSync(root);
  expect(rootEntries).toBe(1);

  const leavesAt = HEADER_BYTES + root.length;
  const sections = { root: [HEADER_BYTES, root.length], metadata: [0, 0], leaves: [leavesAt, leaves.length] };
  const header = encodeHeader(
    { ...sections, tiles: [leavesAt + leaves.length, tiles.length], tileCount: 0, entryCount: 0, contentCount: 0 },
    { minzoom: 0, maxzoom: 9, bounds: [0, 0, 1, 1], center: [0, 0, 0] },
  );
  const { buffer } = new Uint8Array(Buffer.concat([header, root, leaves, tiles]));
  const archive = new PMTiles({ getKey: () => '', getBytes: async (at, n) => ({ data: buffer.slice(at, at + n) }) });
  for (const i of [0, 4095, 4096, 16_384, 99_999]) {
    expect([...new Uint8Array((await archive.getZxy(...tileIdToZxy(2 * i))).data)]).toEqual([tiles[i]]);
    expect(await archive.getZxy(...tileIdToZxy(2 * i + 1))).toBeUndefined();
  }
});
