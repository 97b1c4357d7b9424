// In each case every feature is a piece of its own, and one of them is drawn as it is only because of another.
import { expect, test } from 'vitest';
import { expectSameInPieces } from '../../../support/in-pieces.js';
import { box, feature, line, path, point, polygon, seeded } from '../../../support/shapes.js';

const AT_HOME = { minZoom: 6, maxZoom: 7 };

async function expectSameApart(features, options) {
  expect(await expectSameInPieces(features, { ...AT_HOME, memory: 1, ...options })).toBeGreaterThan(1);
}

const bulging = polygon(path('10 10, 20 9.6, 30 10, 30 30, 10 30'));

test('a neighbour makes junctions on a ring, also across its first vertex', () =>
  expectSameApart([
    polygon(path('20.1 15, 20 20, 10 20, 10 10, 15 10.1, 20 10')),
    polygon(path('20.1 15, 20 10, 25 9, 30 10, 32 12, 33 15, 32 18, 30 20, 25 19, 20 20')),
    polygon(path('10 20, 20 20, 20 30, 10 30')),
  ]));

test('a hole and the island that fills it have one arc', () =>
  expectSameApart([polygon(box(0, 0, 40, 40), box(10, 10, 20, 20)), polygon(box(10, 10, 20, 20).reverse())]));

test('an edge is crossed where a third piece has bent it', () =>
  expectSameApart([
    feature('LineString', path('0 40, 16 56')),
    feature('LineString', path('8 48, 12 52')),
    feature('LineString', path('1 43, 3 41')),
  ]));

test('an island in a bulge stops a shortcut', () =>
  expectSameApart([bulging, polygon(path('19 9.8, 21 9.8, 20 9.9'))]));

test('a town in a bulge stops a shortcut', () => expectSameApart([bulging, point([20, 9.8])]));

test("a segment is routed through the cell of a neighbour's vertex", () =>
  expectSameApart([line(path('10 10, 30 11')), line(path('20 10.51, 20 20'))]));

test('a vertex in line stays where a neighbour has a vertex in its cell, or passes it', async () => {
  const straight = line(path('10 10, 20 10.02, 30 10'));
  await expectSameApart([straight, line(path('20 10.01, 20 5'))]);
  await expectSameApart([straight, line(path('5 10.025, 35 10.025')), line(path('15 10.005, 15 5'))]);
});

test('a sliver between two pieces crosses a tile edge', async () => {
  for (const width of [0.02, 0.05, 0.08]) {
    await expectSameApart([
      line(path('400 100, 700 100.7')),
      line(path(`410 ${100.03 + width}, 690 ${100.68 + width}`)),
    ]);
  }
});

test('the vertices that keep inlets open are kept by all who share them, and bend the lines beside them', async () => {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 3); seed++) {
    const random = seeded(seed);
    const inlets = Array.from({ length: 30 }, (_, n) => {
      const bank = (side) =>
        [0, 1, 2, 3, 4].map((y) => [5 * n + side * (y === 0 ? 0.01 : 0.05 + 0.3 * random()), 10 + 4 * y + random()]);
      return [...bank(-1), [5 * n, 30], ...bank(1).reverse()];
    });
    const shore = [[-5, 10], ...inlets.flat(), [150, 10]];
    const beside = inlets.map((inlet) => {
      const [x, y] = inlet[1 + Math.floor(3 * random())];
      return line([
        [x - 2, y - 1],
        [x - 0.02, y - 1],
        [x - 0.02, y + 1],
        [x - 2, y + 1],
      ]);
    });
    await expectSameApart([polygon([...shore, [150, 40], [-5, 40]]), line(shore), ...beside], {
      minZoom: 5,
      memory: 60_000,
    });
  }
});

test('a sketch of a shallow zoom tells shared arcs from others', () => {
  const wiggle = Array.from({ length: 400 }, (_, n) => [10 + n / 20, 10 + (n % 2) / 500]);
  const shared = [...wiggle, ...path('30 10.4, 30.6 10.42, 31 10.4')];
  return expectSameApart([line(shared), line(shared), line(path('30.6 10.41, 30.6 10.411'))], {
    minZoom: 0,
    maxZoom: 9,
  });
});

test('borders are cut anew at a zoom that shows all polygons, if other zooms do not', () => {
  const late = { ...polygon(box(50, 10, 60, 20)), tippecanoe: { minzoom: 3 } };
  const looped = polygon(path('10 10, 20 10, 20.1 15, 25 15, 20.1 15, 20 20, 15 20.1, 15 25, 15 20.1, 10 20'));
  return expectSameApart([late, looped], { borders: true });
});

test('which tips of a long row are snapped together is settled at its far end', async () => {
  const metresPerPixel = 776;
  for (const tips of [120, 121]) {
    let x = 100;
    const spikes = Array.from({ length: tips }, (_, n) => {
      x += (0.6 + (0.3 * n) / tips) / metresPerPixel;
      return polygon([[x, 100], ...path(`${100 + (n - tips / 2) / 20} 101, ${100.02 + (n - tips / 2) / 20} 101`)]);
    });
    await expectSameApart(spikes, { snap: 1, minZoom: 16, maxZoom: 16, memory: 200_000 });
  }
});

test('merged tiles keep the order of layers, features, keys and values', () => {
  const town = (x, id, properties) => ({ ...point([x, 10]), id, properties });
  return expectSameApart({
    b: [town(30, 7, { name: 'x', '\ufeffsize': 1 }), town(10, undefined, { size: 'x', name: 2 })],
    a: [town(20, 2 ** 40, { size: 1.5, note: 'y'.repeat(200) }), town(5, 'text', {})],
  });
});

test('a polygon that fills many tiles is merged with what lies on some of them', () =>
  expectSameApart([polygon(box(-900, -900, 1400, 1400)), polygon(box(-400, -400, 300, 300)), point([100, 900])], {
    maxZoom: 10,
  }));

test('the last zoom is picked alike', () =>
  expectSameApart([bulging, point([20, 9.8]), line(path('0 0, 1 1'))], { maxZoom: undefined }));
