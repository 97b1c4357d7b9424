import { firstValuesOf, MOST_LISTED } from './column-summary.ts';
import type { AttributeStats, Tilestats } from './tilestats.ts';

/** As JSON. A map loads this with the TileJSON, before any tile. */
const MOST_BYTES = 100_000;

/** How many values are listed of a property that has many, and of one that has few enough to be categories. */
const LIST_LENGTHS = [
  [MOST_LISTED, MOST_LISTED],
  [10, MOST_LISTED],
  [0, 20],
];

/**
 * Gives up what a map needs least until the statistics fit: long lists of values, and then each layer's last properties.
 * The layers themselves always stay.
 */
export function fitted(full: Tilestats): Tilestats {
  const fits = (stats: Tilestats): boolean => new TextEncoder().encode(JSON.stringify(stats)).length <= MOST_BYTES;
  let stats = full;
  for (const [ofMany, ofFew] of LIST_LENGTHS) {
    const shorten = (attribute: AttributeStats): AttributeStats => {
      const isCategory = attribute.count <= MOST_LISTED && attribute.type !== 'number';
      return { ...attribute, values: firstValuesOf(attribute.values, isCategory ? ofFew : ofMany) };
    };
    stats = withAttributes(full, (attributes) => attributes.map(shorten));
    if (fits(stats)) return stats;
  }
  let most = stats.layers.reduce((longest, { attributes }) => Math.max(longest, attributes.length), 0);
  while (most > 0 && !fits(stats)) {
    most = Math.floor(0.9 * most);
    stats = withAttributes(stats, (attributes) => attributes.slice(0, most));
  }
  return stats;
}

function withAttributes(stats: Tilestats, change: (attributes: AttributeStats[]) => AttributeStats[]): Tilestats {
  return { ...stats, layers: stats.layers.map((layer) => ({ ...layer, attributes: change(layer.attributes) })) };
}
