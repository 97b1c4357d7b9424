// In each case every feature is a piece of its own, and one of them is drawn as it is only because of another.
import { expect, test } from 'vitest';
import { expectSameInPieces } from '../support/in-pieces.js';
import { box, feature, line, path, point, polygon } from '../support/shapes.js';

const AT_HOME = { minZoom: 6, maxZoom: 7 };

async function expectSameApart(features, options) {
  expect(await expectSameInPieces(features, { ...AT_HOME, memory: 1, ...options })).toBeGreaterThan(1);
}

const bulging = polygon(path('10 10, 20 9.6, 30 10, 30 30, 10 30'));

test('a neighbour makes junctions on a ring, also across its first vertex', () =>
  expectSameApart([
    polygon(path('20 15, 20 20, 10 20, 10 10, 15 10.1, 20 10')),
    polygon(path('20.1 15, 20 10, 30 10, 30 20, 20 20')),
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
  await expectSameApart([straight, line(path('15 10.005, 25 10.005'))]);
});

test('a sliver between two pieces crosses a tile edge', async () => {
  for (const width of [0.02, 0.05, 0.08]) {
    await expectSameApart([
      line(path('400 100, 700 100.7')),
      line(path(`410 ${100.03 + width}, 690 ${100.68 + width}`)),
    ]);
  }
});

test('the vertices that one side needs to keep an inlet open are kept on the other', () => {
  const inlet = path('20 10, 19.8 11, 19.8 30, 20 30.1, 20.2 30, 20.2 11, 20.01 10');
  const shore = [[0, 10], ...inlet, [40, 10]];
  return expectSameApart([polygon([...shore, ...path('40 40, 0 40')]), line(shore), line(path('19.77 11, 10 11'))]);
});

test('borders are cut anew at a zoom that shows all polygons, if other zooms do not', () => {
  const late = { ...polygon(box(50, 10, 60, 20)), tippecanoe: { minzoom: 3 } };
  const looped = polygon(path('10 10, 20 10, 20 15, 25 15, 20 15, 20 20, 10 20'));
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
