import { expect, test } from 'vitest';
import { ProgressBar } from '../../../src/node/cli/progress-bar.ts';

test('the bar is drawn only when it changes, fits the terminal, and is cleared at the end', () => {
  const lines = [];
  const bar = new ProgressBar({ columns: 20, write: (text) => lines.push(text.replace('\r\x1b[K', '')) });
  for (const fraction of [0.1, 0.1001]) bar.show({ stage: 'tiling', zoom: 3, maxZoom: 9, fraction });
  bar.clear();
  expect(lines).toEqual(['Zoom 3 of 9   ███░░', '']);
});
