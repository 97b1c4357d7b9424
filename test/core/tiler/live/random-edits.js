// Edits of the kinds that people make, as diffs of one layer's features.
import { box, degrees, line, point, polygon } from '../../../support/shapes.js';

const pick = (random, items) => items[Math.floor(random() * items.length)];
const positionsOf = ({ geometry }) => {
  const numbers = geometry.coordinates.flat(4);
  return Array.from({ length: numbers.length / 2 }, (_, n) => numbers.slice(2 * n, 2 * n + 2));
};
const mapPositions = (value, change) =>
  typeof value[0] === 'number' ? change(value) : value.map((inner) => mapPositions(inner, change));
const shifted = ({ type, coordinates }, [dx, dy]) => ({
  type,
  coordinates: mapPositions(coordinates, ([x, y]) => [x + dx, y + dy]),
});
/** In degrees: from a hundredth of a pixel of the home tile to some tens. */
const stepOf = (random) => [0, 0].map(() => (random() - 0.5) * 10 ** (-4 * random()));

function split(random, { geometry, ...feature }, id) {
  const ring = geometry.type === 'Polygon' ? geometry.coordinates[0] : [];
  if (ring.length < 5) return { remove: [feature.id] };
  const cut = 2 + Math.floor(random() * (ring.length - 4));
  const part = (positions) => ({ type: 'Polygon', coordinates: [[...positions, positions[0]]] });
  return {
    update: [{ id: feature.id, newGeometry: part(ring.slice(0, cut + 1)) }],
    add: [{ ...feature, id, geometry: part([...ring.slice(cut, -1), ring[0]]) }],
  };
}

function fresh(random, id) {
  const [x, y] = [512 * random(), 512 * random()];
  const shape = pick(random, [
    polygon(box(x, y, x + 200 * random(), y + 90)),
    line([
      [x, y],
      [y, x],
      [256, 256],
    ]),
    point([x, y]),
  ]);
  return { ...shape, id, properties: { group: 0, value: id } };
}

const DIFFS = {
  add: (random, _, id) => ({ add: [fresh(random, id)] }),
  remove: (_, { id }) => ({ remove: [id] }),
  move: (random, { id, geometry }) => ({ update: [{ id, newGeometry: shifted(geometry, stepOf(random)) }] }),
  split,
  overlap: (random, feature, id) => ({
    add: [{ ...feature, id, geometry: shifted(feature.geometry, stepOf(random)) }],
  }),
  copy: (_, feature, id) => ({ add: [{ ...feature, id }] }),
  properties: (random, { id }) => ({
    update: [
      {
        id,
        addOrUpdateProperties: [{ key: pick(random, ['group', 'value', 'note']), value: Math.floor(3 * random()) }],
      },
    ],
  }),
};

/** Makes one edit of an index, and returns its kind and change. `id` is free for a new feature. */
export function editAtRandom(random, index, id) {
  const [layer, { features }] = pick(random, Object.entries(index.getData()));
  const feature = pick(random, features);
  const kind = feature ? pick(random, [...Object.keys(DIFFS), 'vertex']) : 'add';
  if (kind !== 'vertex') return { kind, change: index.updateData(DIFFS[kind](random, feature, id), layer) };
  const from = pick(random, positionsOf(feature)) ?? degrees([0, 0]);
  return { kind, change: index.moveVertex(from, shifted({ coordinates: from }, stepOf(random)).coordinates) };
}
