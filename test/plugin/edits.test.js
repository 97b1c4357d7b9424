import { expect, test, vi } from 'vitest';
import { applyEdits } from '../../plugin/worker/edits.ts';
import { checkOptions } from '../../src/core/base/options.ts';
import { LiveTiler } from '../../src/core/tiler/live/live-tiler.ts';

const geometry = (x) => ({ type: 'Point', coordinates: [x, 0] });
const point = (id, x) => ({ type: 'Feature', id, properties: {}, geometry: geometry(x) });
const update = (id, x) => ({ diff: { update: [{ id, newGeometry: geometry(x) }] } });
const move = (from, to) => ({ from: [from, 0], to: [to, 0] });

/** How many changes the edits came to, which of them failed, and each point's id and longitude. */
async function resultOf(edits) {
  const tiler = new LiveTiler([['data', [point(1, 1), point(2, 2)]]], checkOptions({ maxZoom: 5 }));
  const onChange = vi.fn();
  const outcomes = await applyEdits(tiler, edits, onChange);
  const failed = outcomes.flatMap((outcome, n) => ('result' in outcome ? [] : n));
  const points = tiler.data()[0][1].map(({ id, geometry }) => `${id}@${geometry.coordinates[0]}`);
  return [onChange.mock.calls.length, failed, points.join(' ')];
}

test.each([
  ['the moves of one drag are one change', [move(1, 3), move(3, 4), move(4, 5)], [1, [], '1@5 2@2']],
  ['moves of different vertices stay apart', [move(1, 3), move(2, 4)], [2, [], '1@3 2@4']],
  ['updates in a row are one change', [update(1, 3), update(2, 4), update(1, 5)], [1, [], '1@5 2@4']],
  [
    'a removal after an addition still removes',
    [{ diff: { add: [point(3, 3)] } }, { diff: { remove: [3] } }],
    [2, [], '1@1 2@2'],
  ],
  ['removeAll is not lost', [{ diff: { removeAll: true } }, { diff: { add: [point(3, 3)] } }], [2, [], '3@3']],
  ['only the bad diffs fail', [update(1, 3), update(9, 4), update(2, 5), { diff: null }], [2, [1, 3], '1@3 2@5']],
])('%s', async (_, edits, expected) => {
  expect(await resultOf(edits)).toEqual(expected);
});
