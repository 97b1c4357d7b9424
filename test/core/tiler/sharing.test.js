import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { OnDemandTiler } from '../../../src/core/tiler/on-demand.ts';
import { prepareZoom } from '../../../src/core/tiler/prepare-zoom.ts';
import { openTiling, shareTiling, shareZoom } from '../../../src/core/tiler/sharing.ts';
import { createTiler } from '../../../src/core/tiler/tiler.ts';
import { keyed } from '../../support/promise.js';
import { box, HOME, polygon } from '../../support/shapes.js';
import { sourceOf } from '../../support/verify.js';

const tilerOf = () => createTiler(sourceOf(keyed([polygon(box(10, 10, 60, 40))])), checkOptions({ maxZoom: 14 }));

test('the arcs and their grid share one copy of the coordinates', () => {
  const { arcs, index } = openTiling(structuredClone(shareTiling(tilerOf()))).topology;
  expect(arcs.xy.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(index.vertices.sorted.xy).toBe(arcs.xy);
});

test('a zoom that is prepared on one posted copy is drawn on another with the same bytes', () => {
  const tiler = tilerOf();
  const shared = shareTiling(tiler);
  const [preparing, drawing] = [0, 1].map(() => openTiling(structuredClone(shared)));
  const tiles = new OnDemandTiler(drawing);
  tiles.adopt(structuredClone(shareZoom(prepareZoom(preparing, HOME.z), preparing.topology)));
  const expected = new OnDemandTiler(tiler).bytes(HOME.z, HOME.x, HOME.y);
  expect(expected.length).toBeGreaterThan(20);
  expect(tiles.bytes(HOME.z, HOME.x, HOME.y)).toEqual(expected);
});
