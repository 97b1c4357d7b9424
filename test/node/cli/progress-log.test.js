import { expect, test } from 'vitest';
import { ProgressLog } from '../../../src/node/cli/progress-log.ts';

test('a log has a line for each run of a step, and none for each job or other stage', () => {
  const lines = [];
  const log = new ProgressLog((line) => lines.push(line));
  log.show({ stage: 'reading', fraction: 1 });
  for (const step of ['sort', 'round', 'round']) {
    for (const finished of [0, 1, 2]) log.show({ stage: 'pieces', step, finished, total: 2 });
  }
  expect(lines).toEqual(['Step sort: 0 of 2 done', 'Step round: 0 of 2 done', 'Step round: 0 of 2 done']);
});
