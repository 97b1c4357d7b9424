import { groupBy } from '../../base/group-by.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import type { Addressed } from './diff.ts';
import type { Entry } from './entries.ts';

/** The property by which a diff names features, or one for each layer. By default it names them by their ids. */
export type PromoteId = string | Readonly<Record<string, string>>;

/** A table of all ids costs about as much as this many scans. */
const SCANS_FIRST = 8;

/** Lets a diff find the entries of a layer. */
export function addressOf(layer: string, entries: Entry[], promoteId: PromoteId | undefined): Addressed {
  const property =
    typeof promoteId === 'object' ? (Object.hasOwn(promoteId, layer) ? promoteId[layer] : undefined) : promoteId;
  // A text id is the property `id` in the tiles, and is promoted by that name.
  const idOf = ({ id, properties }: CheckedFeature): unknown =>
    property === undefined ? id : (properties?.[property] ?? (property === 'id' ? id : undefined));
  const all = (): Entry[] => entries.filter((entry) => entry.layer === layer);
  let [searches, byId]: [number, Map<unknown, Entry[]> | undefined] = [0, undefined];
  const withId = (id: unknown): Entry[] => {
    if (++searches <= SCANS_FIRST)
      return entries.filter((entry) => entry.layer === layer && idOf(entry.feature) === id);
    byId ??= groupBy(all(), ({ feature }) => idOf(feature));
    return byId.get(id) ?? [];
  };
  return { layer, all, withId, idOf };
}
