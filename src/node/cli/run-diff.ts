import { type DiffOptions, diff } from '../tools/diff.ts';
import { counted, formatCount } from './summary-text.ts';

const BATCH_CHARACTERS = 1 << 14;

/** Standard output has the tiles and nothing else, so that it can be piped. */
export async function runDiff(before: string, after: string, flags: DiffOptions & { quiet?: boolean }): Promise<void> {
  const onWarning = (message: string): void => console.error(`warning: ${message}`);
  const counts = { changed: 0, added: 0, removed: 0 };
  let lines = '';
  for await (const { z, x, y, change } of diff(before, after, { ...flags, onWarning })) {
    counts[change]++;
    lines += `${z}/${x}/${y}\n`;
    if (lines.length < BATCH_CHARACTERS) continue;
    if (!(await print(lines))) return;
    lines = '';
  }
  if (!(await print(lines)) || flags.quiet) return;
  const total = counts.changed + counts.added + counts.removed;
  const kinds = Object.entries(counts).map(([change, count]) => `${formatCount(count)} ${change}`);
  console.error(total === 0 ? 'No tile differs.' : `${counted(total, 'tile')}: ${kinds.join(', ')}.`);
}

/** Waits for a slow reader. Gives false if it has gone, as `head` does. */
function print(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
