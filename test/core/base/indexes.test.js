import { expect, test } from 'vitest';
import { blockBoxesOf } from '../../../src/core/base/block-boxes.ts';
import { BoxIndex } from '../../../src/core/base/box-index.ts';
import { BoxMask } from '../../../src/core/base/box-mask.ts';
import { emptyBoxes } from '../../../src/core/base/boxes.ts';
import { cellOf, passesCell } from '../../../src/core/base/cells.ts';
import { chainWinding } from '../../../src/core/base/chains.ts';
import { hilbertOrder } from '../../../src/core/base/hilbert-order.ts';
import { PairTable } from '../../../src/core/base/pair-table.ts';
import { PointGrid } from '../../../src/core/base/point-grid.ts';
import { squaredDistance, windingStep } from '../../../src/core/base/predicates.ts';
import { seeded } from '../../support/shapes.js';

test('a point grid finds all that a scan finds, however the points cluster', () => {
  const random = seeded(1);
  const clustered = () => (random() < 0.1 ? 7 : Math.round(1e6 * random() ** 8));
  const xy = Float64Array.from({ length: 6000 }, clustered);
  const grid = new PointGrid(xy);
  let found = 0;
  for (let n = 0; n < 400; n++) {
    const [ax, ay, bx, by, radius] = [clustered(), clustered(), clustered(), clustered(), 1 + 1000 * random() ** 4];
    const given = grid.near(ax, ay, bx, by, radius).view();
    const listed = new Set(given);
    const isNear = (i) => squaredDistance(ax, ay, bx, by, xy[2 * i], xy[2 * i + 1]) < radius * radius;
    const near = [...Array(xy.length / 2).keys()].filter(isNear);
    expect(near.filter((i) => !listed.has(i))).toEqual([]);
    expect(listed.size).toBe(given.length);
    found += near.length;
  }
  expect(found).toBeGreaterThan(1000);
});

test('a point grid finds the points of a tall thin cluster that a long slanting segment passes', () => {
  const random = seeded(5);
  const xy = Float64Array.from({ length: 4000 }, (_, i) => 2 ** 41 + (i % 2 ? i : Math.floor(3 * random())));
  const grid = new PointGrid(xy);
  for (let n = 0; n < 100; n++) {
    const [y, dx, dy] = [2 ** 41 + 4000 * random(), 1e9 * random() ** 8 + 50, 1e9 * (random() - 0.5) ** 9];
    const segment = [2 ** 41 - dx, y - dy, 2 ** 41 + dx, y + dy];
    const near = [...Array(2000).keys()].filter((i) => squaredDistance(...segment, xy[2 * i], xy[2 * i + 1]) < 24);
    expect(near.length).toBeGreaterThan(0);
    const listed = new Set(grid.near(...segment, 5).view());
    expect(near.filter((i) => !listed.has(i))).toEqual([]);
  }
});

test('a segment passes just the cells that its shifted points lie in, through corners too', () => {
  const random = seeded(2);
  for (let n = 0; n < 300; n++) {
    const [ax, ay, bx, by] = Array.from({ length: 4 }, () => Math.floor(random() * 7) / 2);
    // Sides of cells are met at multiples of 1/120 of the way. These samples lie on them, and just before and after.
    const shares = Array.from({ length: 121 }, (_, i) =>
      [-1e-4, -1e-7, -2e-9, -5e-10, 0, 5e-10, 1e-4].map((d) => i / 120 + d),
    ).flat();
    const cellAt = (t) => `${cellOf(ax + t * (bx - ax) + 1e-8)},${cellOf(ay + t * (by - ay) + 1e-12)}`;
    const visited = new Set(shares.filter((t) => t >= 0 && t <= 1).map(cellAt));
    const cells = Array.from({ length: 16 }, (_, i) => [i >> 2, i & 3]);
    expect(new Set(cells.filter((cell) => passesCell(ax, ay, bx, by, ...cell)).map(String))).toEqual(visited);
  }
});

test('leaping over blocks changes no winding number', () => {
  const random = seeded(3);
  const count = 5000;
  const xy = Float64Array.from({ length: 2 * count }, (_, i) =>
    Math.round((i + 40 * random()) * Math.sin(i / 300 + (i % 2) * 1.5)),
  );
  const boxes = blockBoxesOf(xy, [0, count]);
  for (let n = 0; n < 200; n++) {
    const [x, y] = [(random() - 0.5) * 2e4, (random() - 0.5) * 2e4];
    let winding = 0;
    for (let i = 7; i < count - 9; i++) winding += windingStep(...xy.subarray(2 * i, 2 * i + 4), x, y);
    expect(chainWinding(xy, boxes, 7, count - 9, x, y)).toBe(winding);
  }
});

test('a pair table tells apart coordinates that differ only above 32 bits, as it grows', () => {
  const table = new PairTable();
  const numbers = () => Array.from({ length: 1000 }, (_, n) => table.number(n * 2 ** 32, 2 ** 40));
  expect(numbers()).toEqual([...Array(1000).keys()]);
  expect(numbers()).toEqual([...Array(1000).keys()]);
  expect(table.find(1, 1)).toBe(-1);
});

test('a box index finds just the boxes that a scan finds, and never an empty one', () => {
  const random = seeded(4);
  const box = () => {
    const [x, y] = [Math.round(1000 * random() ** 3), Math.round(1000 * random())];
    return [x, y, x + Math.round(300 * random() ** 6), y + Math.round(300 * random() ** 6)];
  };
  for (const count of [31, 32, 64, 65, 700]) {
    const boxes = Array.from({ length: count }, (_, n) => (n === 5 ? [...emptyBoxes(1)] : box()));
    const index = new BoxIndex(Float64Array.from(boxes.flat()));
    for (const [minX, minY, maxX, maxY] of [[0, 0, 2000, 2000], ...Array.from({ length: 50 }, box)]) {
      const meets = (n) => boxes[n][0] <= maxX && boxes[n][1] <= maxY && boxes[n][2] >= minX && boxes[n][3] >= minY;
      expect(index.search(minX, minY, maxX, maxY).sort((a, b) => a - b)).toEqual([...boxes.keys()].filter(meets));
    }
  }
});

test('the Hilbert order of a square of cells goes from each to a neighbour', () => {
  const cells = Array.from({ length: 1024 }, (_, n) => [n >> 5, n & 31]);
  const path = [...hilbertOrder(Float64Array.from(cells.flatMap((cell) => [...cell, ...cell])))].map((n) => cells[n]);
  const steps = path.slice(1).map(([x, y], n) => Math.abs(x - path[n][0]) + Math.abs(y - path[n][1]));
  expect(new Set(steps)).toEqual(new Set([1]));
});

test('a mask of boxes says yes of each box that meets one, and no of each that is a pixel farther', () => {
  const random = seeded(9);
  const boxesOf = (count, size) =>
    Array.from({ length: count }, () => {
      const [x, y] = [Math.floor(100 * random()), Math.floor(100 * random())];
      return [x, y, x + Math.floor(size * random()), y + Math.floor(size * random())];
    });
  for (const boxes of [boxesOf(0, 0), boxesOf(1, 9), boxesOf(30, 12), boxesOf(200, 28)]) {
    const mask = new BoxMask(Float64Array.from(boxes.flat()), 1, 130);
    for (const asked of boxesOf(500, 4)) {
      const isWithin = (gap) =>
        boxes.some((box) => [0, 1].every((i) => asked[i] - gap <= box[i + 2] && box[i] - gap <= asked[i + 2]));
      expect([isWithin(1), isWithin(2)]).toContain(mask.mayMeet(Float64Array.from(asked), 0));
    }
  }
});
