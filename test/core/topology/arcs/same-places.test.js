import { expect, test } from 'vitest';
import { hashPair } from '../../../../src/core/base/pair-table.ts';
import { arcAt } from '../../../../src/core/topology/arcs/arcs.ts';
import { findSamePlaces } from '../../../../src/core/topology/arcs/same-places.ts';
import { seeded } from '../../../support/shapes.js';

/** Vertices in so many random places, most of which are sought. */
function scene(count, placeCount) {
  const random = seeded(count);
  const places = Array.from({ length: placeCount }, () => [0, 0].map(() => Math.floor(2 ** 42 * random())));
  const vertices = Array.from({ length: count }, () => places[Math.floor(placeCount * random())]);
  return { vertices, isSought: Uint8Array.from(vertices, () => random() < 0.9) };
}

function expectSameAsMap({ vertices, isSought }) {
  const firstByPlace = new Map();
  const isRepeated = new Uint8Array(vertices.length);
  const firsts = Int32Array.from(vertices, (place, v) => {
    if (!isSought[v]) return v;
    if (firstByPlace.has(place)) isRepeated[firstByPlace.get(place)] = 1;
    else firstByPlace.set(place, v);
    return firstByPlace.get(place);
  });
  const found = findSamePlaces(Float64Array.from(vertices.flat()), isSought);
  expect(found.firsts.findIndex((first, v) => first !== firsts[v])).toBe(-1);
  expect(found.isRepeated.findIndex((flag, v) => flag !== isRepeated[v])).toBe(-1);
}

test.each([
  [0, 1],
  [1, 1],
  [50, 20],
  [40_000, 3],
])('each of %i vertices in %i places is given the first in its place', (count, placeCount) => {
  expectSameAsMap(scene(count, placeCount));
});

test('places that share a hash are told apart', () => {
  const given = scene(200_000, 80_000);
  const places = [...new Set(given.vertices)];
  expect(places.length - new Set(places.map((place) => hashPair(...place))).size).toBeGreaterThan(4);
  expectSameAsMap(given);
});

test("a vertex's arc is found from any guess", () => {
  const arcOfVertex = [2, 5, 2, 3, 9, 2, 2, 4].flatMap((length, arc) => Array(length).fill(arc));
  const arcStart = Int32Array.from({ length: 9 }, (_, arc) => arcOfVertex.filter((other) => other < arc).length);
  for (let guess = 0; guess < 8; guess++) {
    expect(arcOfVertex.map((_, vertex) => arcAt(arcStart, vertex, guess))).toEqual(arcOfVertex);
  }
});
