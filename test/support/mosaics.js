// Polygons in tile coordinates, made so that each way of storing a MapLibre Tile's vertices is the best for some.
import { decodeTile } from '@maplibre/mlt';

export const LAYOUTS = ['list', 'first use', 'morton', 'stretches'];

/** For each layout, rings of positive area that do not repeat their first vertex. */
export function mosaics(random) {
  const upTo = (limit) => Math.floor(random() * limit);
  const rough = (count) => () => Array.from({ length: count }, () => upTo(41) - 20);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const cells = (across, size, bendsOf) => gridOf(across, size, () => upTo(size / 8), bendsOf);
  return {
    list: cells(8, 800, rough(8)).filter((_, i) => i % 2 === 0 && i % 16 < 8),
    'first use': cells(12, 400, () => rough(upTo(8))()),
    morton: shuffled(cells(24, 40, rough(0))),
    stretches: [...cells(3, 2000, rough(30)), ...pixelsOf(40, random)],
  };
}

/** Cells whose corners are moved by `jitter()`, and whose sides have a vertex for each of `bendsOf()`. */
function gridOf(across, size, jitter, bendsOf) {
  const table = (make) =>
    Array.from({ length: across + 1 }, (_, i) => Array.from({ length: across + 1 }, (_, j) => make(i, j)));
  const corners = table((i, j) => [50 + i * size + jitter(), 50 + j * size + jitter()]);
  const side = ([x, y], isAcross) =>
    bendsOf().map((bend, n, { length }) => {
      const along = Math.round(size / 5 + (0.6 * size * (n + 0.5)) / length) + (bend % 7);
      return isAcross ? [x + along, y + bend] : [x + bend, y + along];
    });
  const [tops, lefts] = [true, false].map((isAcross) => table((i, j) => side(corners[i][j], isAcross)));
  return Array.from({ length: across * across }, (_, n) => {
    const [i, j] = [n % across, Math.floor(n / across)];
    return [
      [corners[i][j], ...tops[i][j]],
      [corners[i + 1][j], ...lefts[i + 1][j]],
      [corners[i + 1][j + 1], ...tops[i][j + 1].toReversed()],
      [corners[i][j + 1], ...lefts[i][j].toReversed()],
    ].flat();
  });
}

/** Some squares of a raster. */
function pixelsOf(across, random) {
  return Array.from({ length: across * across }, (_, n) => [6500 + 30 * (n % across), 50 + 30 * Math.floor(n / across)])
    .filter(() => random() < 0.6)
    .map(([x, y]) => [
      [x, y],
      [x + 30, y],
      [x + 30, y + 30],
      [x, y + 30],
    ]);
}

/** How the first layer of a tile stores its vertices. */
export function layoutOf(mlt) {
  const { vertexOffsets, vertexBuffer, mortonSettings } = decodeTile(new Uint8Array(mlt))[0].geometryVector;
  if (!vertexOffsets?.length) return 'list';
  if (mortonSettings) return 'morton';
  const distinct = new Set(Array.from(vertexOffsets, (n) => `${vertexBuffer[2 * n]} ${vertexBuffer[2 * n + 1]}`));
  return 2 * distinct.size === vertexBuffer.length ? 'first use' : 'stretches';
}
