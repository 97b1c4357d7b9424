import { polygon, seeded } from './shapes.js';

/** A grid of uneven cells across the edge of the home tile. `shift` may move each polygon's vertices by itself. */
export function cells(columns, rows, shift = (vertex) => vertex) {
  const random = seeded(columns);
  const corner = Array.from({ length: columns + 1 }, (_, i) =>
    Array.from({ length: rows + 1 }, (_, j) => [
      512 + (i - columns / 2 + random() * 0.6) * 10,
      100 + (j + random() * 0.6) * 10,
    ]),
  );
  return Array.from({ length: columns * rows }, (_, n) => {
    const [i, j] = [n % columns, Math.floor(n / columns)];
    const ring = [corner[i][j], corner[i + 1][j], corner[i + 1][j + 1], corner[i][j + 1]].map(shift);
    return { ...polygon(ring), id: n, properties: { name: `cell ${n}` } };
  });
}
