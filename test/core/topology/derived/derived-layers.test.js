import { expect, test } from 'vitest';
import { cells } from '../../../support/coverage.js';
import { drawn, holds, indexOf } from '../../../support/promise.js';
import { box, HOME, path, polygon } from '../../../support/shapes.js';

const inLayer = (features, name) => features.filter(({ layer }) => layer === name);
const edgesOf = (features) =>
  features.flatMap(({ geometry }) =>
    geometry.flatMap((part) => part.slice(1).map((to, i) => [part[i], to].sort().join(' '))),
  );

test("each border is drawn once, on its polygons' own edges, and no tile edge is", () => {
  const features = drawn(cells(6, 3), { borders: true });
  const borders = edgesOf(inLayer(features, 'shapes-borders'));
  const real = edgesOf(inLayer(features, 'shapes')).filter((edge) => !/^520,\S+ 520,/.test(edge));
  expect(borders.toSorted()).toEqual([...new Set(real)].sort());
});

test('a border knows who is on its left and right, and whether it is an outer edge', () => {
  const west = { ...polygon(box(10, 10, 20, 20)), id: 7, properties: { name: 'west' } };
  const east = { ...polygon(box(20, 10, 30, 20)), id: 'e', properties: { name: 'east' } };
  const borders = inLayer(drawn([west, east], { borderProperties: ['name'] }), 'shapes-borders');
  const inner = borders.find(({ tags }) => !tags.outer);
  expect(inner.tags).toEqual({ left: 7, left_name: 'west', right: 'e', right_name: 'east', outer: false });
  // Going north, the west is on the left.
  expect(inner.geometry).toEqual([path('20 20, 20 10')]);
  expect(borders.filter(({ tags }) => tags.outer).map(({ tags, geometry }) => [tags.left, geometry.length])).toEqual([
    [7, 1],
    ['e', 1],
  ]);
});

test('a label is inside its polygon though the centre is not, and has its id and properties', () => {
  const horseshoe = { ...polygon(path('10 10, 50 10, 50 50, 46 50, 46 14, 14 14, 14 50, 10 50')), id: 3 };
  const [shape, label] = drawn([horseshoe], { labels: true });
  expect(label).toMatchObject({ layer: 'shapes-labels', type: 1, id: 3, tags: shape.tags });
  expect(holds(shape, label.geometry[0])).toBe(true);
});

test('a polygon across a tile edge has one label, at one place', () => {
  const index = indexOf([polygon(box(480, 100, 550, 170))], { labels: true });
  const [[[westX, westY]], [[eastX, eastY]]] = [0, 1].map(
    (dx) => index.getTile(HOME.z, HOME.x + dx, HOME.y).features[1].geometry,
  );
  expect([westX - 8192, westY]).toEqual([eastX, eastY]);
});

test('a label goes when its polygon closes up', () => {
  const index = indexOf([polygon(box(100, 100, 102, 102))], { labels: true });
  expect(index.getTile(HOME.z, HOME.x, HOME.y).features).toHaveLength(2);
  expect(index.getTile(0, 0, 0)).toBeNull();
});

test('a layer of the input is not overwritten', () => {
  const layers = { a: [polygon(box(1, 1, 9, 9))], 'a-labels': [polygon(box(1, 1, 9, 9))] };
  expect(() => indexOf(layers, { labels: true })).toThrow(/has a layer "a-labels" already/);
});
