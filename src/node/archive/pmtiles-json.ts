import type { Metadata } from './tilejson.ts';

/** What a PMTiles header does not say. tile-join warns of anything here but the layers and their statistics that is not text. */
export function toPmtilesJson({ minzoom, maxzoom, bounds, center, concessions, ...rest }: Metadata): string {
  return JSON.stringify({ ...rest, concessions: concessions?.join('\n') });
}
