import { expect, test } from 'vitest';
import { expectSameInPieces } from '../../../support/in-pieces.js';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { seeded } from '../../../support/shapes.js';

/** `SEEDS=500 npx vitest run pieces/figures` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 7);

const AGGREGATE = { a: 'sum', b: 'weighted-mean', c: 'dominant', d: 'max' };
const LEVELS = ['region:-4', 'district:5-6'];

const VARIANTS = [
  () => ({ dissolve: LEVELS, borders: true, labels: true }),
  (random) => ({ minArea: 30 * random(), minLength: 20 * random(), mergeBy: 'c', labels: true, minZoom: 4 }),
  (random) => ({ cluster: 10 * random(), rank: 'a', dissolve: 'district:-5', minZoom: 4 }),
  (random) => ({ maxTileBytes: 250 + Math.floor(900 * random()), rank: 'a', minZoom: 5 }),
  (random) => ({ dissolve: LEVELS, independent: true, pointSpacing: 5 * random(), borderZooms: '5-', minZoom: 4 }),
  (random) => ({ dissolve: LEVELS, minArea: 9 * random(), minLength: 9, borders: true, include: ['k'], minZoom: 4 }),
  () => ({ maxTileBytes: 900, cluster: 1, dissolve: 'district:5', borders: true, minZoom: 5, maxZoom: 6 }),
];

function withFigures(random, features) {
  const some = (count) => Math.floor(count * random());
  return features.map((feature, id) => {
    const district = some(4);
    const figures = { a: 10 ** some(9) * random(), b: random(), c: `class ${some(2)}`, d: some(9) };
    const properties = random() < 0.1 ? {} : { region: district >> 1, district, ...figures };
    return { ...feature, id, properties, tippecanoe: random() < 0.1 ? { minzoom: 5 } : {} };
  });
}

test.for(Object.keys(RANDOM_MAPS))(
  'pieces give the figures of the whole: %s',
  { timeout: 20_000 * SEEDS },
  async (kind) => {
    let mostPieces = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seeded(seed);
      const map = RANDOM_MAPS[kind](random);
      const layers = Object.entries(Array.isArray(map) ? { shapes: map } : map).map(([name, features]) => [
        name,
        withFigures(random, features),
      ]);
      const options = { aggregate: AGGREGATE, memory: 8000, ...VARIANTS[seed % VARIANTS.length](random) };
      const pieces = await expectSameInPieces(Object.fromEntries(layers), options, `seed ${seed}`);
      mostPieces = Math.max(mostPieces, pieces ?? 1);
    }
    expect(mostPieces).toBeGreaterThan(1);
  },
);

test('pieces pick the last zoom that the whole does for a limit on bytes', async () => {
  const { districts, towns } = RANDOM_MAPS.coverage(seeded(1));
  const options = { maxZoom: undefined, minZoom: 9, maxTileBytes: 300, memory: 30_000 };
  expect(await expectSameInPieces({ districts, towns }, options)).toBeGreaterThan(1);
});
