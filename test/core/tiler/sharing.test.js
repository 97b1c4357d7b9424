import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { Tiler } from '../../../src/core/tiler/tiler.ts';
import { keyed } from '../../support/promise.js';
import { box, polygon } from '../../support/shapes.js';
import { sourceOf } from '../../support/verify.js';

test('the arcs and their grid share one copy of the coordinates', () => {
  const source = sourceOf(keyed([polygon(box(10, 10, 60, 40))]));
  const { arcs, sortedVertices } = new Tiler(source, checkOptions({ maxZoom: 14 })).share().topology;
  expect(arcs.xy.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(sortedVertices.xy).toBe(arcs.xy);
});
