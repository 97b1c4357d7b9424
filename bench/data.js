// The kinds of data that the benchmark covers, generated from a seed as one GeoJSON feature a line.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { seeded } from '../test/support/seeded.js';

const FOLDER = fileURLToPath(new URL('../out/bench/', import.meta.url));

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const rounded = (path) => path.map(([x, y]) => [Math.round(x * 1e7) / 1e7, Math.round(y * 1e7) / 1e7]);
const ring = (path) => rounded([...path, path[0]]);

/** Midpoint displacement: 2^depth vertices from a up to b, as rough at every scale. */
function fractal(random, a, b, depth, roughness, path = []) {
  if (depth === 0) path.push(a);
  else {
    const sway = (2 * random() - 1) * roughness;
    const middle = [(a[0] + b[0]) / 2 - sway * (b[1] - a[1]), (a[1] + b[1]) / 2 + sway * (b[0] - a[0])];
    fractal(random, a, middle, depth - 1, roughness, path);
    fractal(random, middle, b, depth - 1, roughness, path);
  }
  return path;
}

/** 35,000 districts with 2.3 million vertices, the size of France's communes. */
function* coverage(random) {
  const side = 187;
  const corner = times(side + 1, (i) =>
    times(side + 1, (j) => [(i + random() / 2) * 0.05, 43 + (j + random() / 2) * 0.035]),
  );
  const border = (a, b) => [...fractal(random, a, b, 4, 0.2), b];
  const across = times(side, (i) => times(side + 1, (j) => border(corner[i][j], corner[i + 1][j])));
  const up = times(side + 1, (i) => times(side, (j) => border(corner[i][j], corner[i][j + 1])));
  for (let n = 0; n < side * side; n++) {
    const [i, j] = [Math.floor(n / side), n % side];
    const sides = [across[i][j], up[i + 1][j], across[i][j + 1].toReversed(), up[i][j].toReversed()];
    yield ['Polygon', [ring(sides.flatMap((path) => path.slice(1)))], { name: `District ${n}` }];
  }
}

/** Sixteen islands of 131,072 vertices each. */
function* coastlines(random) {
  for (let n = 0; n < 16; n++) {
    const corner = (k) => [
      (n % 4) * 4 + 1.2 * Math.cos((k * Math.PI) / 4),
      30 + (n >> 2) * 4 + 1.2 * Math.sin((k * Math.PI) / 4),
    ];
    yield ['Polygon', [ring(times(8, (k) => fractal(random, corner(k), corner(k + 1), 14, 0.22)).flat())], {}];
  }
}

/** Twenty contours round each of a hundred hills, 2 million vertices in all. */
function* contours(random) {
  for (let hill = 0; hill < 100; hill++) {
    const waves = times(40, (k) => [(0.12 * random()) / (k + 1), 2 + k * 2, random() * 7]);
    for (let level = 1; level <= 20; level++) {
      const count = 96 * level;
      const path = times(count, (i) => {
        const angle = (2 * Math.PI * i) / count;
        const relief = waves.reduce(
          (sum, [height, turns, phase]) => sum + height * Math.sin(turns * angle + phase + level / 12),
          1,
        );
        return [
          6 + (hill % 10) * 0.3 + 0.005 * level * relief * Math.cos(angle),
          44 + Math.floor(hill / 10) * 0.2 + 0.0035 * level * relief * Math.sin(angle),
        ];
      });
      yield ['LineString', ring(path), { height: 2100 - 100 * level }];
    }
  }
}

/** A million houses, each by itself on its plot. */
function* buildings(random) {
  for (let n = 0; n < 1e6; n++) {
    const [x, y] = [2 + ((n % 1000) + random() / 4) * 6e-4, 48 + (Math.floor(n / 1000) + random() / 4) * 4e-4];
    const [turn, stretch] = [random() * 3, 0.5 + random() / 2];
    const corner = (k) => turn + Math.PI * (k >> 1) + (k & 1) * 2 * stretch;
    yield [
      'Polygon',
      [ring(times(4, (k) => [x + 1.8e-4 * Math.cos(corner(k)), y + 1.2e-4 * Math.sin(corner(k))]))],
      { floors: 1 + (n % 7) },
    ];
  }
}

/** A million points round a thousand towns, in no order. */
function* points(random) {
  const towns = times(1000, () => [10 * random(), 43 + 7 * random(), 0.02 + 0.2 * random() ** 3]);
  for (let n = 0; n < 1e6; n++) {
    const [x, y, spread] = towns[Math.floor(1000 * random() ** 2)];
    const offset = () => spread * (random() + random() - 1);
    yield ['Point', rounded([[x + offset(), y + offset()]])[0], { kind: n % 20 }];
  }
}

export const KINDS = {
  coverage: { maxZoom: 12, features: coverage },
  coastlines: { maxZoom: 12, features: coastlines },
  contours: { maxZoom: 13, features: contours },
  buildings: { maxZoom: 14, features: buildings },
  points: { maxZoom: 12, features: points },
};

/** The path of a kind's file, which is written the first time. */
export function fileOf(kind) {
  const path = `${FOLDER}${kind}.geojsonl`;
  if (existsSync(path)) return path;
  mkdirSync(FOLDER, { recursive: true });
  const file = openSync(`${path}.part`, 'w');
  let text = '';
  let k = 0;
  for (const [type, coordinates, properties] of KINDS[kind].features(seeded(1))) {
    text += `${JSON.stringify({ type: 'Feature', properties: { k: k++, ...properties }, geometry: { type, coordinates } })}\n`;
    if (text.length < 1e6) continue;
    writeSync(file, text);
    text = '';
  }
  writeSync(file, text);
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}
