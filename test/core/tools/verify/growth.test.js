import { describe, expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { BoxHierarchy } from '../../../../src/core/tools/verify/measure/box-hierarchy.ts';
import { EdgeIndex } from '../../../../src/core/tools/verify/measure/edge-index.ts';
import { Edges } from '../../../../src/core/tools/verify/measure/edges.ts';
import { Twins } from '../../../../src/core/tools/verify/measure/twins.ts';
import { sourceOf, tilesOfRuns } from '../../../support/verify.js';
import { crowdOf } from './crowds.js';
import { reportOf, toGeoJson, ZOOM } from './sketch.js';

/** All that the checks know of geometry comes through these. */
const COUNTED = [BoxHierarchy, Edges, EdgeIndex, Twins];

/** A step is a call of one of their methods, or an item in a list that it returns. */
function countSteps(work) {
  let steps = 0;
  const methods = COUNTED.flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([name, { value }]) => name !== 'constructor' && value)
      .map(([name, { value }]) => ({ prototype, name, method: value })),
  );
  for (const { prototype, name, method } of methods) {
    prototype[name] = function (...given) {
      const result = method.apply(this, given);
      steps += 1 + (Array.isArray(result) ? result.length : 0);
      return result;
    };
  }
  try {
    work();
  } finally {
    for (const { prototype, name, method } of methods) prototype[name] = method;
  }
  return steps;
}

function stepsToVerify(shapes, independent) {
  const tiler = createTiler(sourceOf(toGeoJson(shapes)), checkOptions({ maxZoom: ZOOM + 1, independent }));
  const tiles = [...tilesOfRuns(tiler.runs(ZOOM))];
  const independentLayers = independent ? ['shapes'] : [];
  return countSteps(() => expect(reportOf(shapes, tiles, { independentLayers }).faults).toEqual([]));
}

describe.each([
  ['a thousandth of a pixel', 0.016],
  ['one pixel', 16],
  ['a whole tile', 8000],
])('at %s across', (_, across) => {
  test.each([
    ['buses', false],
    ['parcels', false],
    ['contours', false],
    ['taxis', true],
    ['flights', true],
    ['tracks', true],
    ['buffers', true],
  ])('ten times the %s take at most twelve times the steps', (kind, independent) => {
    const [few, many] = [100, 1000].map((count) => stepsToVerify(crowdOf(kind, count, { across }), independent));
    expect(many / few).toBeLessThanOrEqual(12);
  });
});
