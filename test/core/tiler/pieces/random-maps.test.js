import { expect, test } from 'vitest';
import { expectSameInPieces } from '../../../support/in-pieces.js';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { seeded } from '../../../support/shapes.js';

/** `SEEDS=500 npx vitest run pieces/random` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 10);

const withZooms = (random, features) =>
  features.map((feature) => ({
    ...feature,
    tippecanoe: random() < 0.5 ? {} : { minzoom: 3 + Math.floor(3 * random()) },
  }));

/** Each is given a map's layers, and returns them and the options to build with. */
const VARIANTS = [
  (layers) => [layers, {}],
  (layers) => [layers, { compact: true }],
  (layers) => [layers, { minZoom: 0, maxZoom: 11 }],
  (layers) => [layers, { borders: true, borderProperties: ['k'], labels: true }],
  (layers, random) => [
    Object.fromEntries(Object.entries(layers).map(([name, features]) => [name, withZooms(random, features)])),
    { borders: random() < 0.5, labels: random() < 0.5 },
  ],
  (layers, random) => [layers, { snap: 500 * random() ** 2 }],
  (layers) => [layers, { memory: 150_000, extent: 1024, buffer: 0 }],
  (layers, random) => [
    layers,
    { method: ['digital-strip', 'sleeve', 'douglas-peucker', 'sum-area'][Math.floor(4 * random())] },
  ],
  (layers) => [layers, { independent: true, borders: true, labels: true }],
  (layers, random) => [
    { ...layers, alone: withZooms(random, Object.values(layers).flat()) },
    { layers: { alone: { independent: true } }, snap: 100 * random(), borders: random() < 0.5 },
  ],
];

test.for(Object.keys(RANDOM_MAPS))(
  'pieces give the bytes of the whole: %s',
  { timeout: 20_000 * SEEDS },
  async (kind) => {
    let mostPieces = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seeded(seed);
      const map = RANDOM_MAPS[kind](random);
      const [layers, options] = VARIANTS[seed % VARIANTS.length](Array.isArray(map) ? { shapes: map } : map, random);
      mostPieces = Math.max(mostPieces, (await expectSameInPieces(layers, options, `seed ${seed}`)) ?? 1);
    }
    expect(mostPieces).toBeGreaterThan(1);
  },
);
