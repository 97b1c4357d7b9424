import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { cells } from '../../../support/coverage.js';
import { drawn, indexOf, keyed } from '../../../support/promise.js';
import { box, path, polygon, seeded } from '../../../support/shapes.js';
import { faultsOf, sourceOf, tilesOfRuns } from '../../../support/verify.js';

/** At the home tile's latitude, in its pixels. */
const METRE = 1 / 810;
const random = seeded(1);
const jittered = cells(4, 3, (vertex) => vertex.map((at) => at + (random() - 0.5) * 0.4 * METRE));

test('a coverage whose polygons were shifted apart is torn without snapping, and whole with it', () => {
  const faults = (snap) => {
    const tiler = createTiler(sourceOf(keyed(jittered)), checkOptions({ snap, maxZoom: 14 }));
    return faultsOf(keyed(cells(4, 3)), (zoom) => tilesOfRuns(tiler.runs(zoom)), { zooms: [11], key: 'k' });
  };
  expect(faults(0).join()).toContain('torn');
  expect(faults(1)).toEqual([]);
});

test('the summary says how far snapping moved, or that snapping would help', () => {
  expect(indexOf(jittered, { snap: 1 }).info.concessions).toEqual([
    expect.stringMatching(/moved 28 vertices .* up to 0\.\d+ m/),
  ]);
  expect(indexOf(jittered).info.advice).toEqual([expect.stringMatching(/edges miss a neighbour by up to .*--snap/)]);
  expect(indexOf(cells(4, 3)).info.advice).toEqual([]);
});

test("a vertex beside a neighbour's edge is put into it, if it is near enough", () => {
  const beside = (metres) => [polygon(box(10, 10, 20, 30)), polygon(path(`${20 + metres * METRE} 20, 30 10, 30 30`))];
  expect(drawn(beside(0.8), { snap: 1 })[0].geometry[0]).toContainEqual([20, 20]);
  expect(indexOf(beside(0.8), { snap: 1 }).info.concessions[0]).toContain('put 1 into edges');
  expect(indexOf(beside(1.3), { snap: 1 }).info.concessions[0]).toContain('put 0 into edges');
});

test('a coverage that fits already is left as it is, however far snapping reaches', () => {
  expect(drawn(cells(4, 3), { snap: 3000 })).toEqual(drawn(cells(4, 3)));
});
