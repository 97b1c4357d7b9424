// Times builds of shapes on which a careless algorithm turns quadratic, each at two sizes. Four times the input should
// take about four times as long, not sixteen.
//
//     npm run build && node bench/awkward.js

import { checkOptions } from '../dist/core/base/options.js';
import { SourceBuilder } from '../dist/core/source/source-builder.js';
import { createTiler } from '../dist/core/tiler/tiler.js';
import { seeded } from '../test/support/seeded.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const square = (x, y, side) =>
  times(5, (k) => [x + (k === 1 || k === 2 ? side : 0), y + (k === 2 || k === 3 ? side : 0)]);
const random = seeded(1);

const SHAPES = {
  'vertices of a nearly straight line': [
    1e6,
    (n) => [
      {
        type: 'LineString',
        coordinates: times(n, (i) => [(4 * i) / n, 45 + 0.001 * Math.sin((9 * i) / n) + 1e-6 * random()]),
      },
    ],
  ],
  'holes in one polygon': [
    1e5,
    (n) => {
      const side = Math.ceil(Math.sqrt(n));
      const holes = times(n, (i) =>
        square(((i % side) + 0.25) / side, 45 + (Math.floor(i / side) + 0.25) / side, 0.5 / side),
      );
      return [{ type: 'Polygon', coordinates: [square(0, 45, 1), ...holes] }];
    },
  ],
  'slices that meet in one point': [
    16_000,
    (n) => {
      const rim = (i) => [
        1 + 0.1 * Math.cos((2 * Math.PI * (i % n)) / n),
        45 + 0.1 * Math.sin((2 * Math.PI * (i % n)) / n),
      ];
      return times(n, (i) => ({ type: 'Polygon', coordinates: [[[1, 45], rim(i), rim(i + 1)]] }));
    },
  ],
  'lines through one grid cell': [
    8000,
    (n) =>
      times(n, (i) => {
        const across = i / n - 0.5;
        return {
          type: 'LineString',
          coordinates: [
            [0.9, 45 + 0.1 * across],
            [1, 45 + 1e-6 * across],
            [1.1, 45 + 0.1 * across],
          ],
        };
      }),
  ],
};

function secondsToTile(geometries) {
  const start = performance.now();
  const options = checkOptions({ maxZoom: 12 });
  const builder = new SourceBuilder(options);
  for (const geometry of geometries)
    builder.add(builder.layer('shapes'), { type: 'Feature', properties: {}, geometry });
  const tiler = createTiler(builder.finish(), options);
  for (let zoom = 0; zoom <= options.maxZoom; zoom++) Array.from(tiler.runs(zoom));
  return (performance.now() - start) / 1000;
}

console.log('| Input, z0–12 on one thread | Seconds | With a quarter as many |\n| --- | --: | --: |');
for (const [name, [count, make]] of Object.entries(SHAPES)) {
  const [quarter, whole] = [count / 4, count].map((n) => secondsToTile(make(n)));
  console.log(`| ${count.toLocaleString('en-US')} ${name} | ${whole.toFixed(1)} | ${quarter.toFixed(1)} |`);
}
