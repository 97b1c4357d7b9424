import { describe, expect, test } from 'vitest';
import { checkOptions, METHOD_NAMES } from '../../../../src/core/base/options.ts';
import { simplifyZoom } from '../../../../src/core/simplify/simplify-zoom.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { keyed } from '../../../support/promise.js';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { box, HOME, line, path, point, polygon, seeded } from '../../../support/shapes.js';
import { reportsOf, sourceOf, tilesOfRuns } from '../../../support/verify.js';
import { fanBlades, nestedBows, nestedChains, nestedContours } from './tangles.js';

const SAFE = ['consistent', 'detours'];
const TWENTY_PIXELS = { pixelRatio: 0.025 };

function tilerOf(layers, given) {
  const options = checkOptions({ maxZoom: 14, ...given });
  return createTiler(sourceOf(layers, options), options);
}

/** The kinds of fault in the decoded tiles. */
function faultKinds(features, { zooms = [HOME.z], ...options }) {
  const layers = keyed(features);
  const tiler = tilerOf(layers, options);
  const { pixelRatio, method } = tiler.settings;
  const strictness = { zooms, key: 'k', pixelRatio, limitPixels: method === 'digital-strip' ? 1.63 : 0.5 };
  const reports = reportsOf(layers, (zoom) => tilesOfRuns(tiler.runs(zoom)), strictness);
  return [...new Set(reports.flatMap(({ faults }) => faults.map(({ kind }) => kind)))];
}

function simplified(features, options) {
  const { topology, settings } = tilerOf(keyed(features), options);
  return { arcs: topology.arcs, result: simplifyZoom(topology, HOME.z, settings) };
}

const segmentCount = (features, options) => simplified(features, options).result.isKept.reduce((sum, one) => sum + one);

describe.each(Object.entries({ nestedContours, nestedChains, fanBlades }))('%s at 20 pixels', (_, make) => {
  test('cross with the topology off', () => {
    expect(faultKinds(make(), { ...TWENTY_PIXELS, topology: 'off' })).toEqual(['crossed']);
  });

  test.each(METHOD_NAMES)('do not cross with %s and a safe topology', (method) => {
    for (const topology of SAFE) expect(faultKinds(make(), { ...TWENTY_PIXELS, method, topology })).toEqual([]);
  });
});

test('nested bows become one segment each with detours, where consistent has to follow them', () => {
  expect(segmentCount(nestedBows(10), { ...TWENTY_PIXELS, topology: 'detours' })).toBe(10);
  expect(segmentCount(nestedBows(10), { ...TWENTY_PIXELS, topology: 'consistent' })).toBeGreaterThan(20);
});

test('one short chain sends every blade of a fan on a detour', () => {
  expect(segmentCount(fanBlades(40), { ...TWENTY_PIXELS, topology: 'off' })).toBe(41);
  expect(segmentCount(fanBlades(40), { ...TWENTY_PIXELS, topology: 'detours' })).toBe(81);
});

test('a detour takes the fewest vertices that clear the other segment, and not the farthest', () => {
  const bow = line(path('0 0, 10 15, 20 6, 50 6, 70 8, 90 6, 100 0'));
  const spike = line(path('68 -60, 70 4, 72 -60'));
  const options = { ...TWENTY_PIXELS, method: 'douglas-peucker' };
  expect(segmentCount([bow, spike], { ...options, topology: 'off' })).toBe(3);
  expect(segmentCount([bow, spike], { ...options, topology: 'detours' })).toBe(4);
});

describe.each(SAFE)('with %s', (topology) => {
  const options = { ...TWENTY_PIXELS, topology };
  const cape = polygon(path('0 0, 100 0, 150 -15, 200 0, 300 0, 300 200, 0 200'));

  test('a town on a cape stays on land', () => {
    const features = [cape, point([150, -8])];
    expect(faultKinds(features, { ...options, topology: 'off' })).toEqual(['moved']);
    expect(faultKinds(features, options)).toEqual([]);
  });

  test('a lake on a cape stays on land, though nothing would cross it', () => {
    const features = [cape, polygon(box(148, -9, 152, -5))];
    expect(segmentCount(features, options)).toBeGreaterThan(segmentCount(features, { ...options, topology: 'off' }));
    expect(faultKinds(features, options)).toEqual([]);
  });

  test('a thin crescent does not turn inside out', () => {
    // The outer side fits its chord, and the inner one keeps its middle vertex, which lies on the wrong side of that.
    const features = [polygon(path('0 0, 100 15, 200 0, 100 10')), line(path('100 10, 100 11'))];
    expect(faultKinds(features, { ...options, topology: 'off' })).not.toEqual([]);
    expect(faultKinds(features, options)).toEqual([]);
  });

  test.each(['digital-zone', 'sleeve-centred'])('refining with %s reports all that it changes, and ends', (method) => {
    const { arcs, result } = simplified(fanBlades(40, 24), { ...options, method });
    const segmentsOfFirstArc = () => {
      const kept = [0, ...Array.from({ length: arcs.arcStart[1] }, (_, v) => v).filter((v) => result.isKept[v])];
      return kept.slice(1).map((to, n) => ({ arc: 0, from: kept[n], to }));
    };
    for (let coarse = segmentsOfFirstArc(); coarse.length > 0; ) {
      const [wasKept, wasAt] = [result.isKept.slice(), result.xy.slice()];
      const changed = result.refine(coarse);
      const unreported = [...wasKept.keys()]
        .filter((v) => wasKept[v] !== result.isKept[v] || wasAt[2 * v] !== result.xy[2 * v])
        .filter((v) => !changed.some(({ from, to }) => from <= v && v <= to));
      expect(unreported).toEqual([]);
      coarse = segmentsOfFirstArc().filter(({ from, to }) => result.errorOf(from, to) > 0);
    }
  });

  test.each(METHOD_NAMES)('%s keeps the promise on random maps', (method) => {
    for (const [name, make] of Object.entries(RANDOM_MAPS)) {
      const features = make(seeded(METHOD_NAMES.indexOf(method)));
      expect(faultKinds(features, { method, topology, zooms: [4, 6] }), name).toEqual([]);
    }
  });
});

test('a lone line keeps the moves of sleeve-centred', () => {
  const { arcs, result } = simplified(nestedContours(1), { method: 'sleeve-centred' });
  expect(result.xy).not.toEqual(arcs.xy);
});

test('with the topology off, tangled maps are still tiled, and within the half pixel', () => {
  for (const [name, make] of Object.entries(RANDOM_MAPS)) {
    expect(faultKinds(make(seeded(1)), { topology: 'off', zooms: [4, 6] }), name).not.toContain('stray');
  }
});
