import { expect, test } from 'vitest';
import { side } from '../../../src/core/base/predicates.ts';
import { selectFeatures } from '../../../src/core/source/select-features.ts';
import { sampleCrossings } from '../../../src/core/topology/crossing-sample.ts';
import { settleIndependence } from '../../../src/core/topology/independence.ts';
import { cells } from '../../support/coverage.js';
import { buffers, buses, flights } from '../../support/crossing.js';
import { drawn, indexOf } from '../../support/promise.js';
import { line, path, seeded } from '../../support/shapes.js';
import { sourceOf } from '../../support/verify.js';

function independentAmong(layers, choices = {}) {
  const source = sourceOf(layers);
  const settled = settleIndependence(source.layers, () => [source], choices);
  return settled.filter(({ independent }) => independent).map(({ name }) => name);
}

const ALL = { takesLayer: () => true, endShare: 0, enough: () => Infinity };

test('only a large layer whose features cross without end is independent by default', () => {
  const random = seeded(1);
  const layers = {
    flights: flights(1000),
    buffers: buffers(600),
    fewFlights: flights(200),
    buses: buses(1500),
    digitisedApart: cells(150, 120, (vertex) => vertex.map((at) => at + (random() - 0.5) / 10)),
  };
  expect(independentAmong(layers)).toEqual(['flights', 'buffers']);
});

test("a layer's own choice comes before that for all layers, and both before the default", () => {
  const layers = { many: flights(1000), few: flights(5), constructor: flights(6) };
  expect(independentAmong(layers, { independent: false })).toEqual([]);
  expect(independentAmong(layers, { layers: { few: { independent: true } } })).toEqual(['many', 'few']);
  const choices = { independent: true, layers: { many: { independent: false } } };
  expect(independentAmong(layers, choices)).toEqual(['few', 'constructor']);
});

test.each([
  [300, 0],
  [2500, 0.08],
])('the crossings of %i flights are those that all pairs have, give or take %f of them', (count, share) => {
  const source = sourceOf({ flights: flights(count) });
  const edges = Array.from({ length: count }, (_, n) => [...source.xy.subarray(4 * n, 4 * n + 4)]);
  const parts = ([ax, ay, bx, by], [cx, cy, dx, dy]) => side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) < 0;
  const exact = edges.reduce((sum, p) => sum + edges.filter((q) => parts(p, q) && parts(q, p)).length, 0);
  expect(Math.abs(sampleCrossings(() => [source], ALL).crossings - exact)).toBeLessThanOrEqual(share * exact);
});

test('the estimate is the same wherever the source is parted', () => {
  const source = sourceOf({ buffers: buffers(300) });
  const part = (from, to) => selectFeatures(source, Int32Array.from(Array(to).keys()).subarray(from));
  const parts = [part(0, 1), part(1, 170), part(170, 300)];
  expect(sampleCrossings(() => parts, ALL)).toEqual(sampleCrossings(() => [source], ALL));
});

test('independent lines gain no vertex where they cross', () => {
  const lines = [line(path('0 0, 100 50')), line(path('0 40, 60 1'))];
  const vertexCounts = (independent) => drawn(lines, { independent }).map(({ geometry }) => geometry[0].length);
  expect(vertexCounts(false)).toEqual([3, 3]);
  expect(vertexCounts(true)).toEqual([2, 2]);
});

test('the summary says what is given up, and how to undo a choice that was not asked for', () => {
  expect(indexOf({ flights: flights(1000) }).info.concessions).toEqual([
    expect.stringMatching(/^Layer "flights" crosses itself very often.*--no-independent/),
  ]);
  expect(indexOf({ few: flights(5) }, { independent: true }).info.concessions).toEqual([
    expect.stringMatching(/^Layer "few" is independent.*share no borders/),
  ]);
  expect(indexOf({ few: flights(5) }).info.concessions).toEqual([]);
});
