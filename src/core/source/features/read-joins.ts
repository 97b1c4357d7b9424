import type { Join } from './join/joiner.ts';
import { type JoinPlan, joinInMemory, joinPlansOf } from './join-plans.ts';
import { needsOfLayer } from './needed-properties.ts';
import type { ShapingOptions } from './options.ts';

/** Reads the table in a file, of which only the columns that something `needs` must be kept. */
type TableReader = (file: string, plan: JoinPlan, needs: (column: string) => boolean) => Promise<Join['table']>;

export async function readJoins(options: ShapingOptions, readTable: TableReader): Promise<Join[]> {
  const joins: Join[] = [];
  for (const plan of joinPlansOf(options)) {
    const { source, key, layers } = plan;
    const byLayer = layers.map((layer) => needsOfLayer(options, layer));
    const needs = (column: string): boolean => byLayer.some((layerNeeds) => layerNeeds(column));
    joins.push(
      typeof source === 'string' ? { table: await readTable(source, plan, needs), key, layers } : joinInMemory(plan),
    );
  }
  return joins;
}
