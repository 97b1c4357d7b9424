import { expect, test } from 'vitest';
import { isListed, listOfTiles } from '../../../src/node/site/model/tile-list.ts';
import { connectedPieces, strokesOf } from '../../../src/node/site/page/pieces.ts';
import { box, path } from '../../support/shapes.js';

const area = (x, y, ...sides) => ({ x, y, isPolygon: true, paths: [[...box(...sides), box(...sides)[0]]] });
const stroke = (x, y, text) => ({ x, y, isPolygon: false, paths: [path(text)] });

test.each([0, 0.01])(
  'with a buffer of %s, a polygon goes on into its own piece and not into its neighbour',
  (buffer) => {
    const first = area(0, 0, 0.5, 0.2, 1 + buffer, 0.4);
    const [own, neighbour] = [area(1, 0, 1 - buffer, 0.2, 1.5, 0.4), area(1, 0, 1 - buffer, 0.4, 1.5, 0.6)];
    expect(connectedPieces(first, [neighbour, own], 4)).toEqual([first, own]);
  },
);

test('a line is followed through several tiles, and over the antimeridian', () => {
  const pieces = [
    stroke(3, 0, '3.5 .5, 4.01 .5'),
    stroke(0, 0, '-.01 .5, .5 .5, .5 1.01'),
    stroke(0, 1, '.5 .99, .5 1.5'),
  ];
  expect(connectedPieces(pieces[0], [stroke(0, 0, '-.01 .6, .2 .6'), ...pieces.toReversed()], 4)).toEqual(pieces);
});

test.each([0, 0.01])("with a buffer of %s, the cut along a tile's edge is no part of an outline", (buffer) => {
  const strokes = strokesOf(area(0, 0, 0.5, 0.2, 1 + buffer, 0.4));
  const rounded = strokes.map((points) => points.map((point) => point.map((at) => Number(at.toFixed(3)))));
  expect(rounded).toEqual([path('.5 .2, 1 .2'), path('1 .4, .5 .4, .5 .2')]);
});

test.each([[[0, 1, 2, 5, 7, 8]], [[3]], [[]]])('the list of the tiles %j holds those and no other', (tileIds) => {
  const list = listOfTiles(tileIds);
  expect(Array.from({ length: 12 }, (_, id) => id).filter((id) => isListed(list, id))).toEqual(tileIds);
});
