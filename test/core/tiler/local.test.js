import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { ruledShaper } from '../../../src/core/source/features/ruled-shaper.ts';
import { LocalZooms } from '../../../src/core/tiler/local/local-zooms.ts';
import { OnDemandTiler } from '../../../src/core/tiler/on-demand.ts';
import { createTiler } from '../../../src/core/tiler/tiler.ts';
import { cells } from '../../support/coverage.js';
import { keyed } from '../../support/promise.js';
import { RANDOM_MAPS } from '../../support/random-maps.js';
import { seeded } from '../../support/shapes.js';
import { tilesOfRuns } from '../../support/verify.js';

/** `SEEDS=500 npx vitest run tiler/local` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 9);
const TILES_A_ZOOM = 12;
/** No tile of a small map would be local by default. Windows still grow to half of this. */
const WHOLE_SOURCE = 1;

const VARIANTS = [
  {},
  { extent: 1024, buffer: 4 },
  { compact: true },
  { borders: true, labels: true },
  { independent: true },
  { method: 'digital-strip', buffer: 0 },
  { topology: 'off', extent: 1024 },
  { filter: ['!=', ['%', ['+', ['get', 'k'], ['zoom']], 3], 0] },
  { minArea: 20, borders: true },
];

function tilerOf(features, { filter, ...given }) {
  const options = checkOptions(given);
  return createTiler(ruledShaper({ filter }, options).all(Object.entries(keyed(features))).source, options);
}

test.for(Object.keys(RANDOM_MAPS))(
  'a tile made from what is round it has the bytes of a build, in any order of asking: %s',
  { timeout: 20_000 * SEEDS },
  (kind) => {
    let localTiles = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seeded(seed);
      const tiler = tilerOf(RANDOM_MAPS[kind](random), { maxZoom: 12, ...VARIANTS[seed % VARIANTS.length] });
      const shuffled = (items) =>
        items
          .map((item) => [random(), item])
          .sort(([a], [b]) => a - b)
          .map(([, item]) => item);
      const built = [4, 6, 7, 8, 10, 12].flatMap((zoom) =>
        shuffled([...tilesOfRuns(tiler.runs(zoom))])
          .slice(0, TILES_A_ZOOM)
          .map((tile) => ({ zoom, ...tile })),
      );
      const tiles = new OnDemandTiler(tiler, WHOLE_SOURCE);
      for (const { zoom, x, y, bytes } of shuffled(built)) {
        if (tiles.isAtHand(zoom, x, y)) localTiles++;
        expect(Buffer.compare(tiles.bytes(zoom, x, y), bytes), `seed ${seed}, tile ${zoom}/${x}/${y}`).toBe(0);
      }
    }
    expect(localTiles).toBeGreaterThan(4 * SEEDS);
  },
);

test('what is prepared for a tile does not grow with the source', () => {
  const arcsPrepared = (side) => {
    const { topology, settings } = tilerOf(cells(side, side), { maxZoom: 14 });
    const { rounded } = new LocalZooms(topology, settings, 1 / 4).round(13, 34 * 128, 22 * 128 + 40);
    return rounded.topology.arcs.arcStart.length;
  };
  expect(arcsPrepared(120)).toBeLessThan(2 * arcsPrepared(60));
  expect(arcsPrepared(120)).toBeLessThan(120 ** 2 / 10);
});

test('a zoom that hides features cuts anew only those round a tile', () => {
  const tiler = tilerOf(cells(60, 60), { maxZoom: 11, filter: ['!=', ['%', ['+', ['get', 'k'], ['zoom']], 3], 0] });
  const tiles = new OnDemandTiler(tiler);
  for (const { x, y, bytes } of [...tilesOfRuns(tiler.runs(10))].filter((_, n) => n % 20 === 0)) {
    expect(tiles.isAtHand(10, x, y)).toBe(true);
    expect(tiles.bytes(10, x, y)).toEqual(bytes);
  }
});

test('a tile that depends on much of the source is left to its whole zoom', () => {
  const tiles = new OnDemandTiler(tilerOf(cells(20, 20), { maxZoom: 14 }));
  expect(tiles.isAtHand(0, 0, 0)).toBe(false);
  tiles.bytes(0, 0, 0);
  expect(tiles.isAtHand(0, 0, 0)).toBe(true);
});

test('a crawl of a zoom goes over to the whole zoom', () => {
  const tiler = tilerOf(cells(150, 150), { maxZoom: 14 });
  const [tiles, all] = [new OnDemandTiler(tiler), [...tilesOfRuns(tiler.runs(9))]];
  const firstWaiting = all.findIndex(({ x, y }) => !tiles.isAtHand(9, x, y));
  expect(firstWaiting).toSatisfy((n) => n > 10 && n < all.length / 2);
});
