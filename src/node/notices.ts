import type { Notices } from '../project/source.ts';

type Fate = 'leftOut' | 'changed';

const WORDING: Record<keyof Notices, [Fate, string]> = {
  withoutGeometry: ['leftOut', 'left out for having no geometry'],
  withoutSize: ['leftOut', 'left out for having no length or area'],
  beyondMercator: ['leftOut', 'left out for lying beyond latitude 85.05, where the map ends'],
  filteredOut: ['leftOut', 'left out by the filter or the zoom ranges'],
  filterFailed: ['leftOut', 'left out because the filter could not be evaluated'],
  outsideZooms: ['leftOut', "left out for having a zoom range that misses the tileset's"],
  withoutId: ['changed', 'with no id, as the id property gave none'],
  badZoom: ['changed', 'with a zoom ignored, as it is not a number'],
  movedToEdge: ['changed', 'with a point moved to latitude 85.05, where the map ends'],
  idAsProperty: ['changed', 'with the id stored as the property "id", as a tile id is a whole number from 0 to 2^53'],
  idLeftOut: ['changed', 'with the id left out, as it is not a whole number from 0 to 2^53 and "id" is a property too'],
};

/** A sentence for each count that is not zero, or only for those of one fate. */
export function describeNotices(notices: Notices, only?: Fate): string[] {
  return Object.entries(WORDING).flatMap(([cause, [fate, wording]]) => {
    const count = notices[cause as keyof Notices];
    if (count === 0 || (only && fate !== only)) return [];
    return `${count.toLocaleString('en-US')} ${count === 1 ? 'feature' : 'features'} ${wording}`;
  });
}
