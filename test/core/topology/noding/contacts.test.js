import { expect, test } from 'vitest';
import { FloatList } from '../../../../src/core/base/lists.ts';
import { PairTable } from '../../../../src/core/base/pair-table.ts';
import { latitudeToY, longitudeToX } from '../../../../src/core/source/mercator.ts';
import { LINE } from '../../../../src/core/source/source.ts';
import { appendPath } from '../../../../src/core/topology/arcs/arcs.ts';
import { cut } from '../../../../src/core/topology/arcs/cut.ts';
import { findContacts } from '../../../../src/core/topology/noding/contacts.ts';
import { addCrossing } from '../../../../src/core/topology/noding/crossings.ts';
import { node } from '../../../../src/core/topology/noding/node.ts';
import { TJunctions } from '../../../../src/core/topology/noding/t-junctions.ts';
import { seeded } from '../../../support/seeded.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const projected = (line) => line.map(([x, y]) => [longitudeToX(x), latitudeToY(y)]);

function arcsOf(lines) {
  const pathStart = new Int32Array(lines.length + 1);
  for (const [n, line] of lines.entries()) pathStart[n + 1] = pathStart[n] + line.length;
  return cut({ xy: Float64Array.from(lines.flat(2)), pathStart, pathType: new Uint8Array(lines.length).fill(LINE) });
}

function contactsOfAllPairs(arcs) {
  const ends = new Set(arcs.arcStart);
  const edges = times(arcs.xy.length / 2, (v) => v).filter((v) => !ends.has(v + 1));
  const contacts = { tJunctions: new TJunctions(arcs), crossings: new PairTable() };
  for (const edge of edges) {
    for (const other of edges) {
      contacts.tJunctions.test(edge, other);
      contacts.tJunctions.test(edge, other + 1);
      if (other < edge) addCrossing(arcs.xy, edge, other, contacts.crossings);
    }
  }
  return contacts;
}

const listed = ({ tJunctions, crossings }) => ({
  bends: [...tJunctions.insertions()].map(String).sort(),
  crossings: times(crossings.count, (n) => `${crossings.pairs.subarray(2 * n, 2 * n + 2)}`).sort(),
});

const spoke = (n, from, to) =>
  [from, to].map((share) => [1 + share * Math.cos(n / 200), 45 + share * Math.sin(n / 200)]);
const random = seeded(1);
const walk = (steps, size) => {
  let [x, y] = [1e9 + Math.round(300 * random()), 1e9 + Math.round(300 * random())];
  return times(steps, () => {
    x += Math.round(size * (random() - 0.4));
    y += Math.round(size * (random() - 0.5));
    return [x, y];
  });
};

test('noding leaves no crossing in a knot whose edges bend through places that several vertices share', () => {
  for (let seed = 0; seed < Math.min(10, process.env.SEEDS ?? 10); seed++) {
    const next = seeded(seed);
    const knot = times(4, () => times(40, () => [1e9 + Math.floor(14 * next()), 1e9 + Math.floor(14 * next())]));
    expect(contactsOfAllPairs(node(arcsOf(knot))).crossings.count).toBe(0);
  }
});

test.each([1e9, 0])('long lines at x = %d keep all their vertices when one is bent and another crosses it', (x) => {
  const long = times(200, (n) => [x, 1e9 + 100 * n]);
  const touching = [x + 3, x + 500].map((at) => [at, 1e9 + 5050]);
  const crossing = [x - 500, x + 500].map((at) => [at, 1e9 + 15_050]);
  const arcs = node(arcsOf([long.toReversed(), touching, crossing]));
  const path = new FloatList();
  appendPath(arcs, arcs.references, 0, arcs.pathStart[1], path);
  const expected = [...long, touching[0], [x, 1e9 + 15_050]].sort((a, b) => b[1] - a[1]);
  expect([...path.view()]).toEqual(expected.flat());
  expect(arcs.xy.length).toBe(2 * arcs.arcStart.at(-1));
});

test.each([
  ['walks of small steps', times(6, () => walk(60, 40))],
  [
    'a fan with stretches along its edges in degrees, and lines across it',
    [
      ...times(400, (n) => spoke(n, 0, 1)),
      ...times(20, (n) => spoke(19 * n, 0.2, 0.9)),
      ...times(5, (n) => [spoke(70 * n, 0.5, 1)[0], spoke(70 * n + 90, 0, 0.8)[1]]),
    ].map(projected),
  ],
  [
    'a bundle of slanting edges, some of which touch or swap places',
    times(400, (n) => [0, 1e5].map((along) => [1e9 + along, 1e9 + along + 20 * n + Math.round(25 * random())])),
  ],
])('the contacts in %s are those of testing all pairs, and noding leaves no crossing', (_, lines) => {
  const arcs = arcsOf(lines);
  const expected = listed(contactsOfAllPairs(arcs));
  expect(Math.min(expected.bends.length, expected.crossings.length)).toBeGreaterThan(3);
  expect(listed(findContacts(arcs))).toEqual(expected);
  expect(contactsOfAllPairs(node(arcs)).crossings.count).toBe(0);
});
