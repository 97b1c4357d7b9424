// Seeded shapes that crowd each other, in a square so many grid steps `across`.

import { box, line, polygon, seededRandom } from './sketch.js';

const HEADINGS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** A walk along a grid of streets, with four vertices to a block. */
function trip(random, noise) {
  let [x, y, heading] = [random(5), random(5), random(4)];
  return times(6, () => {
    heading = (heading + [0, 0, 1, 3][random(4)]) % 4;
    const isOnMap = ([dx, dy]) => Math.min(x + dx, y + dy) >= 0 && Math.max(x + dx, y + dy) <= 4;
    while (!isOnMap(HEADINGS[heading])) heading = (heading + 1) % 4;
    const [dx, dy] = HEADINGS[heading];
    const block = times(4, (n) => [x + (dx * n) / 4, y + (dy * n) / 4]);
    [x, y] = [x + dx, y + dy];
    return block.flatMap(([u, v]) => [u + Math.sin(5 * v) / 20, v + Math.sin(4 * u) / 20]);
  })
    .flat()
    .map((at) => 0.05 + (at + (noise * random(1000)) / 1000) / 4.5);
}

/** Each makes shape `n` of `count` in the unit square, or no path if it has fewer shapes. */
const KINDS = {
  buses: (random) => [line, trip(random, 0)],
  tracks: (random) => [line, trip(random, 0.02)],
  taxis: (random) => [line, times(4, () => random(1e6) / 1e6)],
  flights(random) {
    const from = random(40);
    return [line, [from, from + 1 + random(39)].flatMap((n) => [((n % 40) * 0.618) % 1, (n % 40) / 40])];
  },
  buffers(random) {
    const [x, y] = times(2, () => 0.2 + random(6e5) / 1e6);
    return [
      polygon,
      times(16, (n) => [x + Math.cos((n * Math.PI) / 8) / 5, y + Math.sin((n * Math.PI) / 8) / 5]).flat(),
    ];
  },
  parcels(_, n, count) {
    const side = Math.ceil(Math.sqrt(count));
    const [x, y] = [n % side, Math.floor(n / side)];
    const corner = (u, v) => [(u + Math.sin(7 * u + 3 * v) / 4) / side, (v + Math.sin(5 * u + 11 * v) / 4) / side];
    return [polygon, [corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1)].flat()];
  },
  /** A raster's cells that touch at their corners, and last the polygon that has them all as holes. */
  'land cover'(_, n, count) {
    const side = Math.ceil(Math.sqrt(count));
    const cell = (k) => {
      const [x, y] = [2 * (k % side) + (Math.floor(k / side) % 2), Math.floor(k / side)];
      return box(x + 1, y + 1, x + 2, y + 2).map((at) => at / (2 * side + 3));
    };
    return n < count - 1 ? [polygon, cell(n)] : [polygon, box(0, 0, 1, 1), ...times(n, cell)];
  },
  /** Long rough lines side by side, as on one hillside. `count` stands for their vertices, as a finer raster would. */
  'steep contours'(random, n, count) {
    const lines = Math.round(4 * Math.sqrt(count));
    if (n >= lines) return [line];
    const height = (x) => 0.1 + Math.sin(9 * x) / 20 + Math.sin(31 * x) / 40 + (0.8 * n + random(500) / 1000) / lines;
    return [line, times(2 * lines, (i) => [i / (2 * lines), height(i / (2 * lines))]).flat()];
  },
  /** Five rings to a hill. */
  contours(_, n, count) {
    const side = Math.ceil(Math.sqrt(count / 5));
    const [hill, radius] = [Math.floor(n / 5), 0.25 + (n % 5) / 20];
    const [x, y] = [0.5 + (hill % side), 0.5 + Math.floor(hill / side)];
    const angles = times(17, (i) => ((i % 16) * Math.PI) / 8);
    return [line, angles.flatMap((a) => [(x + radius * Math.cos(a)) / side, (y + radius * Math.sin(a)) / side])];
  },
};

/** Without names, the shapes cannot be told apart. */
export function crowdOf(kind, count, { across, corner = 100.3, isNamed = true }) {
  const random = seededRandom(1);
  return times(count, (n) => {
    const [shape, ...paths] = KINDS[kind](random, n, count);
    return shape(isNamed ? `${n}` : '', ...paths.map((path) => path.map((at) => corner + at * across)));
  }).filter(({ paths }) => paths.length > 0);
}
