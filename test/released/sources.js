// The sources of the tests in this folder. The digests depend on every number here, so a source is never edited: add
// another. They use only arithmetic that IEEE 754 defines to the last bit, which leaves out Math.sin and its kin.

export const collection = (features) => ({ type: 'FeatureCollection', features });

export const feature = (type, coordinates, properties = {}, members = {}) => ({
  type: 'Feature',
  ...members,
  properties,
  geometry: { type, coordinates },
});

/** Positions from a flat list of numbers. */
export const path = (...numbers) => times(numbers.length / 2, (i) => numbers.slice(2 * i, 2 * i + 2));

export const box = (west, south, east, north) => path(west, south, east, south, east, north, west, north, west, south);

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Park and Miller's generator, in steps of 2^-16 from 0 to 1. */
function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return (state % 65536) / 65536;
  };
}

/** A random walk of `steps` heights that starts and ends at 0. */
function walk(random, steps, stride) {
  const heights = [0];
  for (let i = 0; i < steps; i++) heights.push(heights[i] + (random() - 0.5) * stride);
  return heights.map((height, i) => height - (heights[steps] * i) / steps);
}

/** `side` by `side` cells of two degrees, which share their ragged borders. `steps` is a power of two. */
export function jigsaw(side = 5, steps = 64) {
  const random = seeded(1);
  const borders = (place) =>
    times(side + 1, (i) =>
      times(side + 1, (j) =>
        walk(random, steps, 4 / steps).map((off, k) => place(2 * i - 3, 2 * j + 39, (2 * k) / steps, off)),
      ),
    );
  const eastward = borders((x, y, along, off) => [x + along, y + off]);
  const northward = borders((x, y, along, off) => [x + off, y + along]);
  const cell = (id) => {
    const [i, j] = [id % side, Math.floor(id / side)];
    const sides = [eastward[i][j], northward[i + 1][j], eastward[i][j + 1].toReversed(), northward[i][j].toReversed()];
    const ring = [...sides.flatMap((border) => border.slice(0, -1)), sides[0][0]];
    return feature('Polygon', [ring], { name: `cell ${id}`, row: j, share: id / 8, isOdd: id % 2 === 1 }, { id });
  };
  return collection(times(side * side, cell));
}

/** Points anywhere in and around the jigsaw, a hair from its borders, and on its vertices. */
export function points() {
  const random = seeded(2);
  const anywhere = times(200, () => [random() * 12 - 4, random() * 12 + 38]);
  const vertices = jigsaw().features.flatMap(({ geometry }) => geometry.coordinates[0].filter((_, k) => k % 37 === 5));
  const near = vertices.map(([x, y], k) => (k % 5 === 0 ? [x, y] : [x + (random() - 0.5) / 64, y + 1 / 512]));
  const single = [...anywhere, ...near].map((position, k) => feature('Point', position, { k }));
  return collection([...single, feature('MultiPoint', path(0, 40, 0, 40, 3, 45))]);
}

/** Lines that cross each other and themselves, meet in one point, and run along each other. */
export function crossings() {
  const random = seeded(3);
  const scribbles = times(24, () => times(10, () => [random() * 12 - 6, random() * 12 - 6]));
  const star = times(8, (i) => path(-4, i - 4, 4, 4 - i));
  const lines = [...scribbles, ...star].map((line, k) => feature('LineString', line, { k }));
  return collection([...lines, feature('MultiLineString', [path(-5, 1, 2, 1), path(-1, 1, 5, 1, 5, 3)])]);
}

/** Ragged lines 1/64 of a degree apart, which is less than a pixel up to zoom 5. */
export function wiggles(count = 16, steps = 512) {
  const random = seeded(4);
  const course = walk(random, steps, 1 / 4);
  const line = (k) => course.map((y, i) => [i / 64 - 2, 10 + y + k / 64 + random() / 80]);
  return collection(times(count, (k) => feature('LineString', line(k), { k })));
}

/** One polygon with 576 holes, and an island in the first. */
export function sieve() {
  const random = seeded(5);
  const hole = (k) => {
    const [x, y] = [10.25 + (k % 24) / 2, 10.25 + Math.floor(k / 24) / 2];
    return box(x, y, x + 0.125 + random() / 4, y + 0.125 + random() / 4);
  };
  return collection([
    feature('Polygon', [box(10, 10, 22.5, 22.5), ...times(576, hole)], { name: 'sieve' }),
    feature('Polygon', [box(10.28125, 10.28125, 10.34375, 10.34375)], { name: 'island' }),
  ]);
}

/** Courses of bricks whose corners lie on the next course's edges, or miss them by up to 220 m. */
export function bricks() {
  const random = seeded(6);
  const brick = (id) => {
    const row = Math.floor(id / 6);
    const [x, y] = [1 + (id % 6) / 4 + (row % 2) / 8, 1 + row / 8];
    const miss = () => (id % 3 === 0 ? (random() - 0.5) / 256 : 0);
    const ring = box(x + miss(), y + miss(), x + 1 / 4 + miss(), y + 1 / 8 + miss());
    return feature('Polygon', [ring], { name: `brick ${id}` }, { id });
  };
  return collection(times(36, brick));
}

/** Polygons that are not valid, or that the map's edges cut. */
export function oddities() {
  const random = seeded(7);
  const knot = times(30, () => [30 + random() * 20, random() * 20]);
  const polygons = [
    [path(0, 0, 10, 10, 10, 0, 0, 10, 0, 0)],
    [path(-20, 0, -10, 0, -10, 5, -2, 5, -10, 5, -10, 10, -20, 10, -20, 0)],
    [box(0, 20, 10, 30), box(5, 25, 15, 35), box(20, 20, 22, 22)],
    [box(2, 2, 12, 7).toReversed()],
    [[...knot, knot[0]]],
    [box(170, -20, 190, -10)],
    [box(-60, 80, -40, 90)],
  ];
  const geometries = [
    { type: 'Point', coordinates: [-30, -30] },
    { type: 'LineString', coordinates: path(175, 30, -175, 35) },
  ];
  return collection([
    ...polygons.map((rings, k) => feature('Polygon', rings, { k })),
    {
      type: 'Feature',
      id: 'text',
      properties: { list: [1, 'a'], none: null, below: -7, text: 'Zürich' },
      geometry: { type: 'GeometryCollection', geometries },
    },
  ]);
}

/** Two fields side by side, a road and a town: small enough to write out what their tiles hold. */
export const FARM = {
  fields: collection([
    feature('Polygon', [box(11.25, 10, 22.5, 20)], { name: 'west', area: 1.5 }, { id: 1 }),
    feature('Polygon', [box(22.5, 10, 33.75, 20)], { name: 'east', area: 2.5 }, { id: 2 }),
  ]),
  roads: collection([feature('LineString', path(-45, 30, 45, 30), { isPaved: true }, { id: 3 })]),
  towns: collection([feature('Point', [-22.5, -30], { name: 'Évry', pop: 500 }, { id: 4 })]),
};
