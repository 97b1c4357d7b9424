import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { simplifyZoom } from '../../../src/core/simplify/simplify-zoom.ts';
import { createTiler } from '../../../src/core/tiler/tiler.ts';
import { areaOf, brokenPromises, drawn, keyed } from '../../support/promise.js';
import { box, HOME, polygon } from '../../support/shapes.js';
import { sourceOf } from '../../support/verify.js';

/** A block of 40 pixels, with a row of 50 tiny ones along a twentieth of a pixel of its side. */
const block = () => [
  polygon(box(10, 10, 50, 50)),
  ...Array.from({ length: 50 }, (_, n) => polygon(box(50, 20.005 + n / 1000, 50.001, 20.006 + n / 1000))),
];

test('a zoom takes only the arcs that leave a cell of its grid', () => {
  const options = checkOptions({ maxZoom: 20 });
  const { topology, settings } = createTiler(sourceOf(keyed(block()), options), options);
  const arcsAt = (zoom) => simplifyZoom(topology, zoom, settings).shapes.drawnArcs.length;
  expect(arcsAt(HOME.z + 8)).toBeGreaterThanOrEqual(150);
  // The block's outline in two, and both sides of the one tiny block that lies across the edge of a cell.
  expect(arcsAt(HOME.z)).toBe(4);
});

test('a ring is drawn whole across its specks', () => {
  expect(areaOf(drawn(block())[0])).toBeCloseTo(1600, -1);
  expect(brokenPromises(block())).toEqual([]);
});
