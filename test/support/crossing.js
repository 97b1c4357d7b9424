// Seeded layers whose features cross or share much, in the pixels of the home tile.
import { line, polygon, seeded } from './shapes.js';

const SIDE = 400;

function times(count, make) {
  const random = seeded(count);
  const place = () => [SIDE * random(), SIDE * random()];
  return Array.from({ length: count }, (_, n) => make({ random, place, n }));
}

export const flights = (count) => times(count, ({ place }) => line([place(), place()]));

export function circle([x, y], radius, vertices) {
  const angles = Array.from({ length: vertices }, (_, n) => (2 * Math.PI * n) / vertices);
  return polygon(angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]));
}

export const buffers = (count) => times(count, ({ place }) => circle(place(), SIDE / 4, 24));

/** Routes along the streets of a grid, which they share and where they meet at corners. */
export const buses = (count) =>
  times(count, ({ random }) => {
    const corners = [[Math.floor(20 * random()), Math.floor(20 * random())]];
    while (corners.length < 60) {
      const axis = random() < 0.5 ? 0 : 1;
      corners.push(corners.at(-1).with(axis, corners.at(-1)[axis] + (random() < 0.5 ? 1 : -1)));
    }
    return line(corners.map(([x, y]) => [20 * x, 20 * y]));
  });
