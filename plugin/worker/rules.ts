import type { CheckedOptions } from '../../src/core/base/options.ts';
import type { TableHooks } from '../../src/core/input/tables/table-in.ts';
import { checkFeatureOptions, type FeatureOptions } from '../../src/core/source/features/options.ts';
import { readJoins } from '../../src/core/source/features/read-joins.ts';
import { ruledShaper } from '../../src/core/source/features/ruled-shaper.ts';
import type { ReadOptions } from '../../src/core/source/formats/read-options.ts';
import type { Shaper } from '../../src/core/source/shaper.ts';
import { fileInputOf } from './file-input.ts';
import { originOf } from './origin.ts';
import { type SentFeatureOptions, withTables } from './sent-options.ts';

/** Checks the feature options, and reads their tables. */
export async function readRules(
  given: SentFeatureOptions,
  settings: CheckedOptions,
  readOptions: ReadOptions,
  request: RequestInit & { signal: AbortSignal },
  hooks: Omit<TableHooks, 'needs'>,
): Promise<Shaper> {
  const blobs: Blob[] = [];
  const named = withTables(given, (table) => {
    if (table instanceof Blob && !blobs.includes(table)) blobs.push(table);
    // The shared code knows a file by a text, and no absolute URL is a number.
    return table instanceof Blob ? String(blobs.indexOf(table)) : table;
  }) as FeatureOptions;
  checkFeatureOptions(named);
  const options = { ...settings, ...named, layers: named.layers ?? settings.layers };

  const joins = await readJoins(options, async (file, plan, needs) => {
    const origin = originOf(fileInputOf(blobs[Number(file)] ?? file, 'the table to join'), request);
    const { tableIn } = await import('../../src/core/input/tables/table-in.ts');
    return tableIn(origin, plan, readOptions, { ...hooks, needs });
  });
  return ruledShaper(options, settings, joins);
}
