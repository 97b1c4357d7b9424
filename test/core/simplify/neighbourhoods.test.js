import { expect, test } from 'vitest';
import { squaredDistance } from '../../../src/core/base/predicates.ts';
import { Neighbourhoods } from '../../../src/core/simplify/guards/neighbourhoods.ts';
import { findingsOf } from '../../../src/core/topology/arcs/findings.ts';
import { seeded } from '../../support/shapes.js';

function arcsOf(lines) {
  const arcStart = Int32Array.from([...lines.keys(), lines.length], (arc) => lines.slice(0, arc).flat().length);
  return { xy: Float64Array.from(lines.flat(2), (value) => 2 ** 40 + Math.round(value)), arcStart };
}

/** Short winding lines, half of which start where another ends. */
function wanderers(random) {
  const lines = [];
  while (lines.length < 40) {
    const line = [lines.length % 2 ? lines.at(-1).at(-1) : [4000 * random(), 4000 * random()]];
    for (
      let edges = 1 + 20 * random() ** 2, heading = 7 * random();
      line.length <= edges;
      heading += 3 * random() - 1.5
    ) {
      line.push([line.at(-1)[0] + 100 * Math.cos(heading), line.at(-1)[1] + 100 * Math.sin(heading)]);
    }
    lines.push(line);
  }
  return lines;
}

test('every place with a vertex near any chord of a chain is found, in whatever order chains are asked about', () => {
  let nearCount = 0;
  for (let seed = 0; seed < 8; seed++) {
    const random = seeded(seed);
    const arcs = arcsOf(wanderers(random));
    const { xy, arcStart } = arcs;
    const neighbourhoods = new Neighbourhoods(arcs);
    const between = (least, most) => least + Math.floor((most - least + 1) * random());
    const placeOf = (v) => [xy[2 * v], xy[2 * v + 1]];
    const vertices = [...Array(xy.length / 2).keys()];
    for (let n = 0; n < 300; n++) {
      const arc = between(0, arcStart.length - 2);
      const from = between(arcStart[arc], arcStart[arc + 1] - 2);
      const to = between(from + 1, arcStart[arc + 1] - 1);
      const distance = neighbourhoods.margin * random();
      expect(neighbourhoods.findRound(from, to, distance)).toBe(true);
      const found = [...neighbourhoods.found.view()];
      expect(found.filter((v) => v >= from && v <= to)).toEqual([]);

      const known = new Set([...found, ...vertices.slice(from, to + 1)].map((v) => `${placeOf(v)}`));
      const chord = [...placeOf(between(from, to)), ...placeOf(between(from, to))];
      const near = vertices.filter((v) => squaredDistance(...chord, ...placeOf(v)) <= distance ** 2);
      expect(near.filter((v) => !known.has(`${placeOf(v)}`))).toEqual([]);
      nearCount += near.filter((v) => v < from || v > to).length;
    }
  }
  expect(nearCount).toBeGreaterThan(500);
});

test('a long arc, a crowded one and a distance past the margin are left to the grid', () => {
  const level = (y, edges, step) => Array.from({ length: edges + 1 }, (_, v) => [step * v, y]);
  const arcs = arcsOf([level(0, 2, 5000), level(10, 200, 100), level(9000, 2, 100)]);
  const neighbourhoods = new Neighbourhoods(arcs);
  const [crowded, long, alone] = arcs.arcStart;
  expect(neighbourhoods.findRound(crowded, crowded + 2, 0)).toBe(false);
  expect(neighbourhoods.findRound(long, long + 2, 0)).toBe(false);
  expect(neighbourhoods.findRound(alone, alone + 2, neighbourhoods.margin)).toBe(true);
  expect(neighbourhoods.findRound(alone, alone + 2, neighbourhoods.margin + 1)).toBe(false);
});

/** What is found round each whole arc, or false where that is left to the grid. */
function foundByArc(arcs) {
  const neighbourhoods = new Neighbourhoods(arcs);
  return Array.from(
    arcs.arcStart.subarray(1),
    (end, arc) => neighbourhoods.findRound(arcs.arcStart[arc], end - 1, 0) && [...neighbourhoods.found.view()],
  );
}

test('a second thread reads the lists of the first, and adds none', () => {
  const arcs = arcsOf(wanderers(seeded(1)));
  const found = foundByArc(arcs);
  const lists = findingsOf(arcs).neighbours.slice();
  expect(found.flat().length).toBeGreaterThan(10);
  expect(foundByArc(arcs)).toEqual(found);
  expect(findingsOf(arcs).neighbours).toEqual(lists);
});

test('once the lists are full, further arcs are left to the grid', () => {
  const lines = wanderers(seeded(1));
  const whole = foundByArc(arcsOf(lines));
  for (let room = 1; room < 40; room++) {
    const arcs = arcsOf(lines);
    findingsOf(arcs).neighbours = new Int32Array(room);
    const found = foundByArc(arcs);
    expect(found.at(-1)).toBe(false);
    expect(found).toEqual(whole.map((list, arc) => found[arc] && list));
  }
});
