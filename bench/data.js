// The kinds of data that the benchmark generates from a seed, as one GeoJSON feature a line.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { seeded } from '../test/support/seeded.js';

const FOLDER = fileURLToPath(new URL('../out/bench/', import.meta.url));

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const rounded = (path) => path.map(([x, y]) => [Math.round(x * 1e7) / 1e7, Math.round(y * 1e7) / 1e7]);
const closed = (path) => [...path, path[0]];

/** Nearly a bell curve, with a standard deviation of 1. */
const bell = (random) => 2 * (random() + random() + random() - 1.5);

/** From metres east and north of a city's centre. */
const inCity = (path) => rounded(path.map(([east, north]) => [13.4 + east / 67_800, 52.5 + north / 111_200]));

/** Straight lines among 400 airports on a continent, of which a few are hubs. */
function* flights(random) {
  const airports = rounded(times(400, () => [-10 + 50 * random(), 36 + 24 * random()]));
  for (let n = 0; n < 20_000; n++) {
    const hub = Math.floor(400 * random() * random());
    const other = (hub + Math.ceil(399 * (1 - random()))) % 400;
    yield ['LineString', [airports[hub], airports[other]], {}];
  }
}

/** Rides of five kilometres along the same winding streets, with a fix every 20 m that drifts by a few. */
function* tracks(random) {
  for (let n = 0; n < 1000; n++) {
    const at = times(2, () => 500 * Math.round(2 * bell(random)));
    const drift = [0, 0];
    let quarterTurns = Math.floor(4 * random());
    const fixes = times(250, (fix) => {
      if (fix % 25 === 0) quarterTurns += [0, 0, 0, 1, 3][Math.floor(5 * random())];
      at[quarterTurns % 2] += quarterTurns % 4 < 2 ? 20 : -20;
      return times(2, (axis) => {
        drift[axis] = 0.7 * drift[axis] + 3 * bell(random);
        return at[axis] + drift[axis] + 30 * Math.sin(at[1 - axis] / 150);
      });
    });
    yield ['LineString', inCity(fixes), {}];
  }
}

/** Circles of a kilometre's radius round places in one city. */
function* buffers(random) {
  for (let n = 0; n < 5000; n++) {
    const [east, north] = times(2, () => 3000 * bell(random));
    const angles = times(64, (k) => (2 * Math.PI * k) / 64);
    yield ['Polygon', [closed(inCity(angles.map((a) => [east + 1000 * Math.cos(a), north + 1000 * Math.sin(a)])))], {}];
  }
}

/** Terraces of five houses, which share parts of their walls. Every other house has a wing at the back. */
function* buildings(random) {
  for (let terrace = 0; terrace < 50_000; terrace++) {
    const [east, north] = [90 * (terrace % 224), 90 * Math.floor(terrace / 224)];
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of(terrace));
    for (let house = 0, left = -25, right; house < 5; house++, left = right) {
      right = left + 6 + 4 * random();
      const [back, middle] = [8 + 5 * random(), (left + right) / 2];
      const wing =
        house % 2
          ? [
              [middle, back],
              [middle, back + 4],
              [left, back + 4],
            ]
          : [[left, back]];
      const plan = [[left, 0], [right, 0], [right, back], ...wing];
      const corners = plan.map(([x, y]) => [east + x * cos - y * sin, north + x * sin + y * cos]);
      yield ['Polygon', [closed(inCity(corners))], { floors: 1 + Math.floor(7 * random()) }];
    }
  }
}

/** Round a thousand towns, in no order. */
function* points(random) {
  const towns = times(1000, () => [10 * random(), 43 + 7 * random(), 0.02 + 0.2 * random() ** 3]);
  for (let n = 0; n < 250_000; n++) {
    const [x, y, spread] = towns[Math.floor(1000 * random() ** 2)];
    const offset = () => spread * (random() + random() - 1);
    yield ['Point', rounded([[x + offset(), y + offset()]])[0], { kind: n % 20 }];
  }
}

export const KINDS = {
  flights: { maxZoom: 8, features: flights },
  tracks: { maxZoom: 14, features: tracks },
  buffers: { maxZoom: 14, features: buffers },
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
