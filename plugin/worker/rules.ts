import type { CheckedOptions } from '../../src/core/base/options.ts';
import type { TableHooks } from '../../src/core/input/tables/table-in.ts';
import type { Join } from '../../src/core/source/features/join/joiner.ts';
import { joinInMemory, joinPlansOf } from '../../src/core/source/features/join-plans.ts';
import { needsOfLayer } from '../../src/core/source/features/needed-properties.ts';
import { checkFeatureOptions, type FeatureOptions } from '../../src/core/source/features/options.ts';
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

  const joins: Join[] = [];
  for (const plan of joinPlansOf(options)) {
    const { source, key, layers } = plan;
    if (typeof source !== 'string') {
      joins.push(joinInMemory(plan));
      continue;
    }
    const byLayer = layers.map((layer) => needsOfLayer(options, layer));
    const needs = (column: string): boolean => byLayer.some((layerNeeds) => layerNeeds(column));
    const origin = originOf(fileInputOf(blobs[Number(source)] ?? source, 'the table to join'), request);
    const { tableIn } = await import('../../src/core/input/tables/table-in.ts');
    joins.push({ table: await tableIn(origin, plan, readOptions, { ...hooks, needs }), key, layers });
  }
  return ruledShaper(options, settings, joins);
}
