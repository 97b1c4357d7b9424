import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { build } from '../../src/node/build/build.ts';
import { keyed } from './promise.js';
import { scratch } from './scratch.js';

/** So little that each feature, or every few, is a piece. */
export const NO_MEMORY = 1000;

export function inputsOf(features) {
  return Object.entries(keyed(features)).map(([layer, list]) => ({
    layer,
    geojson: { type: 'FeatureCollection', features: list },
  }));
}

/** Builds the features whole and in pieces, expects one and the same archive, and returns how many pieces there were. */
export async function expectSameInPieces(features, { memory = NO_MEMORY, ...given } = {}, message = undefined) {
  const { path, list } = scratch();
  const options = { inputs: inputsOf(features), minZoom: 2, maxZoom: 7, threads: 1, ...given };
  const whole = await build({ ...options, output: path('whole.pmtiles') });
  const divided = await build({ ...options, output: path('divided.pmtiles'), memory });
  const comparable = ({ pieces, warnings, advice, ...summary }) => summary;
  expect(whole.pieces).toBeUndefined();
  expect(comparable(divided), message).toEqual(comparable(whole));
  expect(readFileSync(path('divided.pmtiles')).equals(readFileSync(path('whole.pmtiles'))), message).toBe(true);
  expect(list()).toEqual(['divided.pmtiles', 'whole.pmtiles']);
  return divided.pieces;
}
