import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

/** In grid steps: a thousandth of a pixel, one pixel, and a whole tile. */
const SPANS = [0.016, 16, 8000];

function stepsOf(cases) {
  const hooks = new URL('../../support/typescript-hooks.js', import.meta.url).href;
  const script = fileURLToPath(new URL('count-steps.js', import.meta.url));
  // Optimised code counts fewer of its calls, so the steps would depend on timing.
  const flags = ['--no-opt', '--no-maglev', '--import', hooks];
  return JSON.parse(execFileSync(process.execPath, [...flags, script, JSON.stringify(cases)]));
}

// Fewer of the first two would all lie in one node of an index, and be cheaper each for that alone.
const KINDS = [
  ['land cover', 500, { independent: false }],
  ['steep contours', 500, { independent: false }],
  ['contours', 100, { independent: false }],
  ['parcels', 100, { independent: false }],
  ['buses', 100, { independent: false }],
  ['flights', 100, { independent: true }],
  ['tracks', 100, { independent: true }],
  ['buffers', 100, { independent: true }],
];

test('ten times the input takes at most twelve times the steps, however small it is drawn', () => {
  const cases = KINDS.flatMap(([kind, count, options]) => SPANS.map((across) => [kind, count, across, options]));
  const tenfold = cases.map((given) => given.with(1, 10 * given[1]));
  const steps = stepsOf([...cases, ...tenfold]);
  for (const [n, [kind, , across]] of cases.entries()) {
    expect.soft(steps[cases.length + n] / steps[n], `${kind}, ${across} steps across`).toBeLessThanOrEqual(12);
  }
});
