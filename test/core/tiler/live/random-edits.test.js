import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { ruledShaper } from '../../../../src/core/source/features/ruled-shaper.ts';
import { layerFeaturesOf } from '../../../../src/core/source/source-of-geojson.ts';
import { TileIndex } from '../../../../src/core/tiler/live/tile-index.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { seeded } from '../../../support/shapes.js';
import { tilesOfRuns } from '../../../support/verify.js';
import { editAtRandom } from './random-edits.js';

/** `SEEDS=500 npx vitest run random-edits` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 7);
const EDITS = 8;
const ZOOMS = [3, 6, 8];

const VARIANTS = [
  { independent: false },
  { independent: false, borders: true, labels: true },
  { independent: false, compact: true },
  { independent: true },
  { independent: false, dissolve: 'group:-6', aggregate: { value: 'sum' }, labels: true },
  { independent: false, filter: ['any', ['>=', ['zoom'], 6], ['!=', ['get', 'group'], 1]] },
  { independent: false, extent: 1024, cluster: 8, minArea: 9, aggregate: { value: 'sum' } },
];

function dataOf(map) {
  let id = 0;
  const named = (feature) => ({ ...feature, id: ++id, properties: { group: id % 3, value: id } });
  return Object.fromEntries(
    Object.entries(Array.isArray(map) ? { shapes: map } : map).map(([name, features]) => [
      name,
      { type: 'FeatureCollection', features: features.map(named) },
    ]),
  );
}

/** By address, as text. */
function builtTiles(data, given) {
  const options = checkOptions(given);
  const tiler = createTiler(ruledShaper(given, options).all(layerFeaturesOf(data)).source, options);
  const ofZoom = (zoom) =>
    [...tilesOfRuns(tiler.runs(zoom))].map(({ x, y, bytes }) => [`${zoom}/${x}/${y}`, textOf(bytes)]);
  return new Map(ZOOMS.flatMap(ofZoom));
}

const textOf = (bytes) => (bytes ? Buffer.from(bytes).toString('base64') : undefined);

test.for(Object.keys(RANDOM_MAPS))(
  'after each edit the tiles are those of a build, and each that differs is said to be touched: %s',
  { timeout: 30_000 * SEEDS },
  (kind) => {
    for (let seed = Number(process.env.FIRST_SEED ?? 0); seed < SEEDS; seed++) {
      const random = seeded(seed);
      const options = { maxZoom: 8, ...VARIANTS[seed % VARIANTS.length] };
      const index = new TileIndex(dataOf(RANDOM_MAPS[kind](random)), options);
      let before = builtTiles(index.getData(), options);
      for (let n = 0; n < EDITS; n++) {
        const { kind, change } = editAtRandom(random, index, 10_000 + n);
        const after = builtTiles(index.getData(), options);
        for (const address of new Set([...before.keys(), ...after.keys()])) {
          const [tile, message] = [
            address.split('/').map(Number),
            `seed ${seed}, edit ${n} (${kind}), tile ${address}`,
          ];
          expect(textOf(index.getTileBytes(...tile)) === after.get(address), message).toBe(true);
          if (before.get(address) !== after.get(address))
            expect(change.touches(...tile), `touches: ${message}`).toBe(true);
        }
        before = after;
      }
      expect(index.info, `seed ${seed}`).toEqual(new TileIndex(index.getData(), options).info);
    }
  },
);
