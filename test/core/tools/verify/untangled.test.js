import { expect, test } from 'vitest';
import { box, kindsOf, line, polygon, reportOf, tile } from './sketch.js';

const straight = line('a', [100, 100, 900, 100]);
const beside = [straight, line('b', [100, 103, 900, 103])];

test('lines that were apart may not cross', () => {
  expect(kindsOf(beside, [straight, line('b', [100, 103, 900, 98])])).toEqual(['crossed']);
});

test('they may not cross at a common vertex, nor by way of a common stretch', () => {
  expect(kindsOf(beside, [straight, line('b', [100, 103, 400, 100, 900, 98])])).toEqual(['crossed']);
  expect(kindsOf(beside, [straight, line('b', [100, 103, 400, 100, 600, 100, 900, 98])])).toEqual(['crossed']);
  expect(kindsOf(beside, [straight, line('b', [900, 98, 600, 100, 400, 100, 100, 103])])).toEqual(['crossed']);
});

test('they may come to touch or coincide', () => {
  expect(kindsOf(beside, [straight, line('b', [100, 103, 400, 100, 900, 103])])).toEqual([]);
  expect(kindsOf(beside, [straight, line('b', [900, 103, 600, 100, 400, 100, 100, 103])])).toEqual([]);
});

test('a line may not come to cross itself', () => {
  const hairpin = (endY) => [line('a', [100, 100, 900, 100, 900, 103, 100, endY])];
  expect(kindsOf(hairpin(103), hairpin(98))).toEqual(['crossed']);
});

test('polygons that were apart may not overlap, even across layers and with common vertices', () => {
  const north = polygon('north', box(100, 50, 900, 100));
  const south = (...side) => polygon('south', [100, 103, ...side, 900, 103, 900, 500, 100, 500]);
  const source = { a: [north], b: [south()] };
  expect(kindsOf(source, { a: [north], b: [south(400, 100, 500, 98, 600, 100)] })).toEqual(['crossed']);
  expect(kindsOf(source, { a: [north], b: [south(400, 100, 600, 100)] })).toEqual([]);
});

test('what crosses in the source may cross, however far a shallow crossing slides', () => {
  const overlapping = [polygon('a', box(100, 100, 500, 500)), polygon('b', box(300, 300, 700, 700))];
  expect(kindsOf(overlapping, overlapping)).toEqual([]);
  const shallow = (fromY, toY) => [straight, line('b', [100, fromY, 900, toY])];
  expect(kindsOf(shallow(101, 95), shallow(105, 99))).toEqual([]);
});

test('a crossing in the source does not excuse another elsewhere', () => {
  const hook = (endY) => [straight, line('b', [200, 50, 200, 300, 300, 400, 700, 400, 800, 300, 800, endY])];
  expect(kindsOf(hook(103), hook(103))).toEqual([]);
  expect(kindsOf(hook(103), hook(98))).toEqual(['crossed']);
});

test('a line may pass where the banks of an inlet have come to touch, but not turn into one of them', () => {
  const shore = (...inlet) => [100, 100, 500, 100, 500, 290, ...inlet, 500, 310, 500, 500, 100, 500];
  const land = polygon('land', shore(400, 297, 300, 290, 300, 310, 400, 303));
  const pinched = polygon('land', shore(400, 300), [400, 300, 300, 290, 300, 310]);
  const river = (...end) => line('river', [700, 300, 400, 300, ...end]);
  expect(kindsOf([land, river(390, 300)], [pinched, river(390, 300)])).toEqual([]);
  expect(kindsOf([land, river(390, 300)], [pinched, river(390, 295)])).toEqual(['crossed']);
});

test('a line in an inlet that closes up ends inside the polygon', () => {
  const river = line('river', [700, 300.2, 300, 300.2]);
  const land = polygon('land', [100, 100, 500, 100, 500, 300, 200, 300, 200, 300.4, 500, 300.4, 500, 500, 100, 500]);
  expect(kindsOf([land, river], [polygon('land', box(100, 100, 500, 500)), river])).toEqual([]);
});

test.each([
  ['names', 'a', 'b'],
  ['no properties', '', ''],
])('lines that met must meet, with %s', (_, a, b) => {
  const junction = (endY) => [line(a, [100, 100, 500, 100, 900, 100]), line(b, [500, 500, 500, endY])];
  expect(kindsOf(junction(100), junction(100))).toEqual([]);
  expect(kindsOf(junction(100), junction(101))).toEqual(['parted']);
});

const copies = (count, k, path) => Array.from({ length: count }, (_, n) => line(`${k}${n}`, path));
const countsOf = (source, drawn) => reportOf(source, [tile(drawn)]).counts;

test('each pair of lines counts where two bundles come to cross', () => {
  const bundles = (...south) => [...copies(5, 'a', [100, 100, 900, 100]), ...copies(4, 'b', [100, 103, ...south])];
  expect(countsOf(bundles(900, 103), bundles(900, 98)).crossed).toBe(20);
  expect(countsOf(bundles(900, 103), bundles(400, 100, 600, 100, 900, 98)).crossed).toBe(20);
});

test('a bundle that crossed does not excuse a line that is drawn with it', () => {
  const north = copies(5, 'a', [100, 100, 900, 100]);
  const stub = (endY) => [500, 500, 500, endY];
  const shapes = (endY) => [...north, ...copies(4, 'b', stub(98)), line('c', stub(endY))];
  expect(countsOf(shapes(102), shapes(98)).crossed).toBe(5);
});

test('one line of a bundle may not leave a junction, nor the rest of its bundle', () => {
  const north = copies(5, 'a', [100, 100, 500, 100, 900, 100]);
  const shapes = (x, y) => [...north, ...copies(4, 'b', [500, 500, 500, 100]), line('c', [500, 500, x, y])];
  // Each of the five has two edges at the junction.
  expect(countsOf(shapes(500, 100), shapes(500, 101)).parted).toBe(10);
  expect(countsOf(shapes(500, 100), shapes(502, 100))).toMatchObject({ parted: 0, torn: 5 });
});

test('lines that crossed must meet', () => {
  const stub = (endY) => [straight, line('b', [500, 500, 500, endY])];
  expect(kindsOf(stub(98), stub(102))).toEqual(['parted']);
});
