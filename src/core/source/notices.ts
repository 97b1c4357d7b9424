import type { Notices } from './source.ts';

/** `unwanted` features are left out because the user asked for it, which is no cause for a warning. */
type Fate = 'unwanted' | 'leftOut' | 'changed';

const WORDING: Record<keyof Notices, [Fate, string]> = {
  filteredOut: ['unwanted', 'left out by the filter or the zoom ranges'],
  filterFailed: [
    'leftOut',
    'left out as the filter met a missing value or one of the wrong type; see "coalesce" and "to-number"',
  ],
  idNotProperty: ['leftOut', 'with an id but no property "id", which the filter reads; write ["id"] for ["get","id"]'],
  outsideZooms: ['leftOut', "left out for having a zoom range that misses the tileset's"],
  withoutGeometry: ['leftOut', 'left out for having no geometry'],
  withoutSize: ['leftOut', 'left out for having no length or area'],
  beyondMercator: ['leftOut', 'left out for lying beyond latitude 85.05, where the map ends'],
  movedToEdge: ['changed', 'with a point moved to latitude 85.05, where the map ends'],
  takenShortWay: [
    'changed',
    'with an edge of over 180° taken the short way, across the antimeridian; choose with --long-edges as-written or short-way',
  ],
  idAsProperty: ['changed', 'with the id stored as the property "id", as a tile id is a whole number from 0 to 2^53'],
  idLeftOut: ['changed', 'with the id left out, as it is not a whole number from 0 to 2^53 and "id" is a property too'],
  withoutId: ['changed', 'without an id, as the id property is missing or no whole number; --generate-ids gives one'],
  badZoom: ['changed', 'with a first or last zoom that is no number, and was ignored'],
};

const FATES_BY_TOPIC: Record<'warnings' | 'leftOut' | 'unwanted', Fate[]> = {
  warnings: ['leftOut', 'changed'],
  leftOut: ['unwanted', 'leftOut'],
  unwanted: ['unwanted'],
};

/** A sentence for each count on a topic that is not zero. */
export function describeNotices(notices: Notices, topic: keyof typeof FATES_BY_TOPIC = 'warnings'): string[] {
  return Object.entries(WORDING).flatMap(([cause, [fate, wording]]) => {
    const count = notices[cause as keyof Notices];
    if (count === 0 || !FATES_BY_TOPIC[topic].includes(fate)) return [];
    return `${count.toLocaleString('en-US')} ${count === 1 ? 'feature' : 'features'} ${wording}`;
  });
}
