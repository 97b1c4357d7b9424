// Seeded maps of the kinds that break tilers. Each takes a source of random numbers and returns features.
// They lie across the corner of four tiles, with detail near the size of a pixel and of a grid step.
import { box, line, multiPolygon, point, polygon } from './shapes.js';

const between = (random, low, high) => low + random() * (high - low);
const times = (count, make) => Array.from({ length: Math.floor(count) }, (_, i) => make(i));
/** Near the tiles' corner, or near the corner of their buffers. */
const origin = (random) => times(2, () => 512 + [0, 8, -8][Math.floor(random() * 3)] + between(random, -3, 3));
const polar = ([x, y], radius, angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];

function wiggle(random, [ax, ay], [bx, by], depth, roughness) {
  if (depth === 0) return [[ax, ay]];
  const sway = between(random, -roughness, roughness);
  const middle = [(ax + bx) / 2 - sway * (by - ay), (ay + by) / 2 + sway * (bx - ax)];
  return [
    ...wiggle(random, [ax, ay], middle, depth - 1, roughness),
    ...wiggle(random, middle, [bx, by], depth - 1, roughness),
  ];
}

function blob(random, centre, radius, count, roughness) {
  return times(count, (i) => polar(centre, radius * (1 - roughness * random()), (2 * Math.PI * i) / Math.floor(count)));
}

function scatter(random, [x, y], reach, count) {
  return times(count, () => point([x + between(random, -reach, reach), y + between(random, -reach, reach)]));
}

function coverage(random) {
  const [x, y] = origin(random);
  const side = between(random, 0.5, 12);
  const corner = times(5, (i) =>
    times(5, (j) => [x + (i - 2 + random() / 2) * side, y + (j - 2 + random() / 2) * side]),
  );
  const border = (a, b) => [...wiggle(random, a, b, 4, 0.25), b];
  const across = times(4, (i) => times(5, (j) => border(corner[i][j], corner[i + 1][j])));
  const down = times(5, (i) => times(4, (j) => border(corner[i][j], corner[i][j + 1])));
  const cell = (i, j) => [
    ...across[i][j],
    ...down[i + 1][j],
    ...across[i][j + 1].toReversed(),
    ...down[i][j].toReversed(),
  ];
  return { districts: times(16, (n) => polygon(cell(n >> 2, n & 3))), towns: scatter(random, [x, y], 2 * side, 30) };
}

function nestedContours(random) {
  const centre = origin(random);
  const radii = times(60, () => between(random, 6, 9));
  const gap = between(random, 0.02, 0.6);
  const ring = (level) =>
    radii.map((radius, i) => polar(centre, radius + gap * (level + random() * 0.6), (i * Math.PI) / 30));
  const rings = times(8, ring);
  return {
    bands: times(7, (level) => polygon(rings[level + 1], rings[level])),
    contours: rings.map((vertices) => line([...vertices, vertices[0]])),
  };
}

function spiral(random) {
  const centre = origin(random);
  const pitch = between(random, 0.1, 2);
  const width = pitch * between(random, 0.1, 0.8);
  const arm = (offset) => times(150, (i) => polar(centre, 1 + offset + (pitch * i) / 30, (i * Math.PI) / 15));
  return [
    polygon([...arm(0), ...arm(width).reverse()]),
    line(arm((width + pitch) / 2)),
    ...scatter(random, centre, 5 * pitch, 8),
  ];
}

/** Land and sea, with narrow inlets and spits along the shore between them. */
function needles(random) {
  const [x, y] = origin(random);
  const angle = random() < 0.3 ? 0 : random() * 2 * Math.PI;
  const turn = ([u, v]) => polar(polar([x, y], u, angle), v, angle + Math.PI / 2);
  const shore = times(6, (i) => {
    const u = 3 * i - 9;
    const width = between(random, 0.02, 0.9);
    const depth = between(random, -25, 25);
    const bank = (side, share) => [u + side * width * between(random, 0.1, 0.5), depth * share];
    return [...times(6, (n) => bank(-1, n / 5)), ...times(6, (n) => bank(1, 1 - n / 5))];
  }).flat();
  const bank = (v) => polygon([[-12, v], [-12, 0], ...shore, [12, 0], [12, v]].map(turn));
  return [bank(-30), bank(30), ...scatter(random, [x, y], 9, 10)];
}

function islandsInHoles(random) {
  const centre = origin(random);
  const radius = between(random, 1, 20);
  const rings = times(6, (level) => blob(random, centre, radius * 0.7 ** level, 24, 0.25));
  return [
    multiPolygon([rings[0], rings[1]], [rings[2], rings[3]], [rings[4], rings[5]]),
    multiPolygon([rings[1], rings[2]], [rings[5]]),
    ...scatter(random, centre, radius / 2, 10),
  ];
}

/** Rings and lines whose vertices are on tile edges, buffer edges, or half a grid step beside them. */
function onTileEdges(random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const coordinate = () => 512 + pick([-16, -8, 0, 0, 8, 16]) + pick([0, 0, 0, 1 / 32, -1 / 32, 1 / 16]);
  const vertices = (count) => times(count, () => [coordinate(), coordinate()]);
  return [
    polygon(vertices(3)),
    polygon(vertices(6)),
    polygon(box(504, 504, 512, 520)),
    line(vertices(4)),
    ...vertices(3).map(point),
  ];
}

/** Rings that cross themselves and each other. */
function scribbles(random) {
  const [x, y] = origin(random);
  const reach = between(random, 0.5, 30);
  const vertices = (count) =>
    times(count, () => [x + between(random, -reach, reach), y + between(random, -reach, reach)]);
  return [
    polygon(vertices(9), vertices(4)),
    multiPolygon([vertices(5)], [vertices(5)]),
    line(vertices(8)),
    ...vertices(5).map(point),
  ];
}

/** Long strips, some thinner than a grid step, that cross several tiles at a shallow angle to each other. */
function slivers(random) {
  const centre = origin(random);
  const angle = random() * Math.PI;
  const reach = between(random, 20, 1500);
  const offsets = [0, 0, 0];
  const borders = times(5, () =>
    offsets.map((_, i) => {
      offsets[i] += between(random, 0, 0.3) ** 2 * 4 + 0.001;
      return polar(polar(centre, (i - 1) * reach, angle), offsets[i], angle + Math.PI / 2);
    }),
  );
  return times(4, (i) => polygon([...borders[i], ...borders[i + 1].toReversed()]));
}

/** Bands about a pixel wide whose borders wander by as much. Some of them meet, which makes lenses, and some hold islands. */
export function closeBands(random) {
  const [x, y] = origin(random);
  const [angle, step, gap] = [random() * Math.PI, between(random, 0.3, 3), between(random, 0.3, 3)];
  const turn = ([u, v]) => polar(polar([x, y], u, angle), v, angle + Math.PI / 2);
  let heights = times(40, () => between(random, -0.6, 0.6));
  const extras = [];
  const borders = times(7, () => {
    const below = heights;
    heights = below.map((height) => height + (random() < 0.1 ? 0 : gap * between(random, 0.3, 1.2)));
    for (const i of times(3, () => Math.floor(40 * random()))) {
      const centre = turn([(i - 20) * step, (below[i] + heights[i]) / 2]);
      extras.push(random() < 0.5 ? point(centre) : polygon(blob(random, centre, between(random, 0.1, 1.2), 9, 0.5)));
    }
    return heights.map((height, i) => turn([(i - 20) * step, height]));
  });
  return { bands: times(6, (i) => polygon([...borders[i], ...borders[i + 1].toReversed()])), extras };
}

export const RANDOM_MAPS = {
  coverage,
  nestedContours,
  spiral,
  needles,
  islandsInHoles,
  onTileEdges,
  scribbles,
  slivers,
};
