import { expect, test } from 'vitest';
import { describeFault } from '../../../../src/core/tools/verify/describe-fault.ts';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { figuredMap, reportsOfBuild } from './built.js';

const SEEDS = Number(process.env.SEEDS ?? 2);
const BUILDS = [
  { dissolve: 'g', aggregate: ['n:sum', 'w:weighted-mean'] },
  { minArea: 4, minLength: 6, aggregate: ['n:sum'], cluster: 3 },
  { dissolve: 'g:-5', minArea: 9, minLength: 9, pointSpacing: 3, rank: 'w' },
];

test.for(BUILDS)('random maps that are built with %o pass', { timeout: 60_000 * SEEDS }, (builtWith) => {
  const faults = Object.keys(RANDOM_MAPS).flatMap((kind) =>
    Array.from({ length: SEEDS }, (_, seed) =>
      reportsOfBuild(figuredMap(kind, seed, seed % 2 === 1), builtWith).flatMap(({ faults }) =>
        faults.map((fault) => `${kind} ${seed}: ${describeFault(fault)}`),
      ),
    ).flat(),
  );
  expect(faults).toEqual([]);
});
