import { expect, test } from 'vitest';
import { IntList } from '../../../src/core/base/lists.ts';
import { checkOptions } from '../../../src/core/base/options.ts';
import { blankDraft, fillDraft, readDraft } from '../../../src/core/simplify/guards/draft.ts';
import { METHODS } from '../../../src/core/simplify/methods/choices.ts';
import { anyShortcut } from '../../../src/core/simplify/methods/method.ts';
import { precisionAt } from '../../../src/core/simplify/precision.ts';
import { Tiler } from '../../../src/core/tiler/tiler.ts';
import { findingsOf } from '../../../src/core/topology/arcs/findings.ts';
import { line, seeded } from '../../support/shapes.js';
import { sourceOf } from '../../support/verify.js';
import { times } from './methods/chains.js';

const method = METHODS['digital-zone'];

function walk(random, vertices, step) {
  const points = [[100, 100]];
  for (let heading = 0; points.length < vertices; heading += random() - 0.5) {
    const [x, y] = points.at(-1);
    points.push([x + step * Math.cos(heading), y + step * Math.sin(heading)]);
  }
  return points;
}

test('a draft gives back the path of the method, wherever an arc starts among its bits', () => {
  const random = seeded(1);
  const walks = [2, 30, 32, 33, 2, 64, 500, 3, 97].map((vertices) => walk(random, vertices, 100));
  const arcStart = new Int32Array(walks.length + 1);
  for (const [n, { length }] of walks.entries()) arcStart[n + 1] = arcStart[n] + length;
  const chains = { xy: Float64Array.from(walks.flat(2), Math.round), arcStart };
  for (const chord of [1, 100, 10_000]) {
    const draft = blankDraft(chains, { chord, pitch: 2 * chord });
    fillDraft(draft, chains, method, () => true);
    for (let arc = 0; arc < walks.length; arc++) {
      const [found, read] = [new IntList(), new IntList()];
      method(chains.xy, arcStart[arc], arcStart[arc + 1] - 1, draft.tolerance, anyShortcut, found);
      readDraft(draft, arcStart[arc], arcStart[arc + 1] - 1, read);
      expect(read.view()).toEqual(found.view());
    }
  }
});

/** The tiles of zoom 6 of some lines that cross, where so many arcs were drafted by this method. */
function tilesAfterDraft(draftedArcs, draftMethod = method) {
  const random = seeded(2);
  const options = checkOptions({ maxZoom: 10 });
  const walks = times(12, () => line(walk(random, 400, 0.3)));
  const tiler = new Tiler(sourceOf({ walks }, options), options, (arcs) => {
    const draft = blankDraft(arcs, precisionAt(6, options).tolerance);
    fillDraft(draft, arcs, draftMethod, () => draft.nextArc[0] < draftedArcs);
    findingsOf(arcs).drafts.push(draft);
  });
  return Array.from(tiler.runs(6), ({ bytes }) => bytes);
}

test('tiles are the same however far the draft got', () => {
  const undrafted = tilesAfterDraft(0);
  expect(tilesAfterDraft(7)).toEqual(undrafted);
  expect(tilesAfterDraft(Infinity)).toEqual(undrafted);
  expect(tilesAfterDraft(Infinity, METHODS['douglas-peucker']), 'the draft is read').not.toEqual(undrafted);
});
